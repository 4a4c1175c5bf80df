// Finds the hop that wrote each field and line of a revision, by following it back through the changes.

import { memo } from '../base/memo.ts';
import { visibleText } from '../base/visible.ts';
import type { Evidence } from '../pipeline/evidence.ts';
import { hopName, type Signature, signatureNumbered, signerOf } from '../protocol/dkim2/chain.ts';
import { isKnown, type Revision } from '../protocol/dkim2/revisions.ts';
import { historyOf, isProved, signaturePasses, type Transition, unsignedChange } from './history.ts';
import type { Author } from './rows.ts';

type Half = 'header' | 'body';

/** Finds where a field or line stood before a change. Null if the change added it, `unknown` if that cannot be told. */
export type StepBack<Place> = (place: Place) => Place | null | 'unknown';

const UNSIGNED: Author = {
  label: 'unsigned',
  domain: '',
  sentence: 'Written by a hop that did not sign',
  isLater: true,
};

export function signerAuthor(evidence: Evidence, signature: Signature | undefined, isHashed = true): Author {
  if (!signature) return UNSIGNED;
  const holds = isHashed && signaturePasses(evidence, signature);
  const name = visibleText(hopName(signature));
  return {
    label: `i=${signature.number}${holds ? '' : '?'}`,
    domain: visibleText(signature.domain ?? ''),
    sentence: holds ? `Written by ${name}` : `Perhaps written by ${name}: its hash or signature does not pass`,
    isLater: signature !== evidence.verification.chain.signatures[0],
  };
}

/** No hash ties such text to its hop, so even a first suspect has only perhaps written it. */
const undeclaredAuthor = (evidence: Evidence, { suspect = 0 }: Transition): Author =>
  signerAuthor(evidence, signatureNumbered(evidence.verification.chain, suspect), false);

function revisionAuthor(evidence: Evidence, m: number, half: Half): Author {
  if (m === 0)
    return { label: 'm=0', domain: '', sentence: 'Said to be there before the first signer', isLater: false };
  return signerAuthor(evidence, signerOf(evidence.verification.chain, m), isProved(evidence, m, half));
}

/** For text that cannot be followed further back: this hop or an earlier one wrote it. */
const orEarlier = (author: Author): Author => ({
  ...author,
  label: `≤${author.label}`,
  sentence: `${author.sentence.replace(/(?=:|$)/, ' or an earlier hop')}. What came before is not known`,
  isLater: false,
});

/** The changes that led to a revision as it is shown, newest first. */
export const changesBehind = memo((evidence: Evidence, revision: Revision): (Transition & { m: number | null })[] => {
  const { changes, signed } = historyOf(evidence);
  const sent = signed.get(revision.m);
  if (!sent) return changes.toReversed();
  const earlier = changes.filter(({ m, isUnsigned }) => m !== null && (isUnsigned ? m < revision.m : m <= revision.m));
  // A rebuilt revision still holds what unsigned hops did to it later.
  const later = sent === revision ? [] : [{ ...unsignedChange({ before: sent, after: revision }), m: revision.m }];
  return [...later, ...earlier.reverse()];
});

/** Returns a function that names the author of a place in a revision. `follow` is called at most once for a change. */
export function authorFinder<Place>(
  evidence: Evidence,
  revision: Revision,
  half: Half,
  follow: (change: Transition) => StepBack<Place>,
): (place: Place) => Author | undefined {
  const changes = changesBehind(evidence, revision);
  const stepBack = memo(follow);
  const oldest = changes.findLast(({ isUnsigned }) => !isUnsigned)?.m;
  const first = typeof oldest === 'number' ? oldest - 1 : revision.m;
  return (start) => {
    let place = start;
    for (const change of changes) {
      const part = half === 'header' ? 'fields' : 'body';
      const earlier = isKnown(change.before[part]) && isKnown(change.after[part]) ? stepBack(change)(place) : 'unknown';
      if (earlier !== null && earlier !== 'unknown') {
        place = earlier;
        continue;
      }
      const author = change.isUnsigned
        ? undeclaredAuthor(evidence, change)
        : revisionAuthor(evidence, change.m ?? 0, half);
      return earlier === null ? author : orEarlier(author);
    }
    // DKIM1 covers only some fields, and perhaps not all of the body, so what is left need not be the signer's.
    if (!Number.isFinite(first)) return undefined;
    const author = revisionAuthor(evidence, first, half);
    return first > 1 ? orEarlier(author) : author;
  };
}
