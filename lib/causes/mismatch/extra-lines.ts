// Decides whether lines at the end of the body more likely came from copying than from a hop.
import type { MessageEnd } from '../diagnosis.ts';
import { type Change, isOnlyWhitespace } from '../undo/change.ts';

/** One line of one repeated mark. Programs print it between messages; a hop's footer has words. */
const ONLY_A_RULE = /^([-=_*#~+])\1{2,}$/;

const isWhitespaceOrRule = (text: string): boolean => isOnlyWhitespace(text) || ONLY_A_RULE.test(text.trim());

export function isLikelyFromCopying(appended: readonly Change[], end: MessageEnd): boolean {
  if (end === 'guessed') return true;
  if (end === 'exact') return false;
  return appended.every(({ addedText }) => addedText !== undefined && isWhitespaceOrRule(addedText));
}
