// Decides whether a change more likely came from saving or pasting the user's copy than from a hop.
import { CATALOGUE } from '../catalogue/catalogue.ts';
import type { Failure, Finding, MessageEnd } from '../diagnosis.ts';
import { type Change, isOnlyWhitespace } from '../undo/change.ts';

/** What the reading of the input showed about the user's copy. */
export interface CopyState {
  end: MessageEnd;
  /** Its wrapper, such as a log, does not always hold every octet. */
  mayHaveLostText: boolean;
}

/** One line of one repeated mark. Programs print it between messages; a hop's footer has words. */
const ONLY_A_RULE = /^([-=_*#~+])\1{2,}$/;

const isWhitespaceOrRule = (text: string): boolean => isOnlyWhitespace(text) || ONLY_A_RULE.test(text.trim());

function areExtraLines(appended: readonly Change[], end: MessageEnd): boolean {
  if (end === 'guessed') return true;
  if (end === 'exact') return false;
  return appended.every(({ addedText }) => addedText !== undefined && isWhitespaceOrRule(addedText));
}

/** The changes of a failure that are the copy's doing. In an older revision there are none: a later hop signed them. */
export function changesByCopy({ place, changes }: Failure, end: MessageEnd): Finding[] {
  if (place.kind === 'signature' || (place.kind !== 'file' && !place.isAsReceived)) return [];
  const isReencoded = changes.some(({ code }) => code === 'body-reencoded');
  return changes.filter(({ code, changes: each = [] }) =>
    code === 'body-appended' ? !isReencoded && areExtraLines(each, end) : CATALOGUE[code].by === 'copy',
  );
}
