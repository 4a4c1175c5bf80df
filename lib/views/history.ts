// The message's way from its author to its reader, as a list of changes: those that recipes declare, and those
// that were made without signing and have been proved.

import { memo } from '../base/memo.ts';
import { visibleText } from '../base/visible.ts';
import { capitalized, listed } from '../base/words.ts';
import type { Evidence } from '../pipeline/evidence.ts';
import { hopName, type Instance, type Signature, signatureNumbered, signerOf } from '../protocol/dkim2/chain.ts';
import { NO_CHANGE } from '../protocol/dkim2/recipe/recipe.ts';
import { type Content, isKnown, type Revision, undo } from '../protocol/dkim2/revisions.ts';
import { type SignedExtent, signedExtent } from './changes/signed-extent.ts';

/** Two states of one message, and who made the later out of the earlier. */
export interface Transition {
  before: Content;
  after: Content;
  /** Starts the sentence on what was done: "list.example (i=2)". */
  actor: string;
  /** No instance describes it. */
  isUnsigned: boolean;
  /** The `i` of the signing hop that is the first suspect of such a change, if one is. */
  suspect?: number | undefined;
  /** The instance whose recipe makes `before` out of `after`. */
  instance?: Instance | undefined;
  /** Set when only DKIM1 shows the change, and so not all of `before` is proved. */
  extent?: SignedExtent | undefined;
}

export interface HopChange extends Transition {
  /** The revision that the hop made. For a hop that did not sign, the one that it received, if there is any. */
  m: number | null;
}

const UNSIGNED_HOP = hopName(undefined);

/** Whether a hash shows that this half of revision `m`, with every proven fault undone, is what its signer had. */
export function isProved(evidence: Evidence, m: number, half: 'header' | 'body'): boolean {
  const { verification, unsignedChanges, undeclaredChanges, repairedRecipes } = evidence;
  const check = verification.instances.find(({ instance }) => instance.number === m);
  if (!check) return false;
  return (
    check[half] === 'pass' ||
    [...unsignedChanges, ...undeclaredChanges, ...repairedRecipes].some(({ checks }) =>
      checks.includes(`${check.instance.id}.${half}`),
    )
  );
}

function failsUnexplained(evidence: Evidence, m: number): boolean {
  const check = evidence.verification.instances.find(({ instance }) => instance.number === m);
  return (['header', 'body'] as const).some((half) => check?.[half] === 'fail' && !isProved(evidence, m, half));
}

const signerName = ({ verification }: Evidence, m: number): string =>
  visibleText(hopName(signerOf(verification.chain, m)));

export const signaturePasses = ({ verification }: Evidence, signature: Signature | undefined): boolean =>
  verification.signatures.some((check) => check.signature === signature && check.state === 'pass');

/** The start of the sentence that says who changed the message. It is hedged when a hash or the signature does not pass. */
function actorOf(evidence: Evidence, names: readonly string[], from: number, to: number): string {
  const who = listed([...new Set(names)], 3);
  if (failsUnexplained(evidence, to)) return `A hash of m=${to} fails, so ${who} or a later hop`;
  if (failsUnexplained(evidence, from))
    return `A hash of m=${from} fails, so this may not be all. By the recipes, ${who}`;
  if (who.startsWith(UNSIGNED_HOP)) return capitalized(who);
  const isSigned = signaturePasses(evidence, signerOf(evidence.verification.chain, to));
  return isSigned ? who : `By a recipe that no passing signature backs, ${who}`;
}

export const unsignedChange = ({ before, after }: Pick<Transition, 'before' | 'after'>): Transition => ({
  before,
  after,
  actor: capitalized(UNSIGNED_HOP),
  isUnsigned: true,
});

/** One of the changes that the search has proved. */
export const provenChange = (change: Evidence['unsignedChanges'][number], evidence: Evidence): Transition => ({
  ...unsignedChange(change),
  ...(change.by.party === 'hop' && {
    actor: `Without a recipe, probably ${visibleText(change.by.name)}`,
    suspect: change.by.i ?? undefined,
  }),
  extent: signedExtent(change, evidence),
});

const filledFrom = (content: Content, fallback: Content): Content => ({
  fields: isKnown(content.fields) ? content.fields : fallback.fields,
  body: isKnown(content.body) ? content.body : fallback.body,
});

export interface ChangeHistory {
  /** Oldest first. */
  changes: HopChange[];
  /** Each revision as its signer sent it, as far as that is known. */
  signed: Map<number, Revision>;
}

/** Walks back from the received message. Any unsigned change is undone before the next recipe is applied. */
export const historyOf = memo((evidence: Evidence): ChangeHistory => {
  const { verification } = evidence;
  const { revisions, rules } = verification;
  const changes: HopChange[] = [];
  const signed = new Map<number, Revision>();
  const unsignedAt = (isHere: (m: number | null) => boolean): HopChange[] =>
    [...evidence.unsignedChanges, ...evidence.undeclaredChanges]
      .filter(({ m }) => isHere(m))
      .map((change) => ({ ...provenChange(change, evidence), m: change.m }));

  let undone: Content | undefined;
  for (const [index, revision] of revisions.entries()) {
    const { m, instance } = revision;
    const unsigned = unsignedAt((received) => received === m);
    const arrived = undone ?? revision;
    const content = unsigned[0] ? filledFrom(unsigned[0].before, arrived) : arrived;
    signed.set(m, content === revision ? revision : { ...revision, ...content });
    changes.push(...unsigned.reverse());
    const rebuilt = revisions[index + 1];
    undone = undefined;
    if (rebuilt?.m !== m - 1) continue;
    const repaired = evidence.repairedRecipes.find((recipe) => recipe.m === m);
    if (content !== revision || repaired)
      undone = repaired?.older ?? undo(content, instance?.recipe ?? NO_CHANGE, m, rules);
    const who = signerName(evidence, m);
    const actor = actorOf(evidence, [repaired ? `${who}, whose recipe does not rebuild m=${m - 1},` : who], m - 1, m);
    changes.push({
      before: undone ?? rebuilt,
      after: content,
      actor,
      isUnsigned: false,
      instance: repaired ? undefined : instance,
      m,
    });
  }
  // A change that only DKIM1 shows was made before the first DKIM2 signature.
  const outside = unsignedAt((m) => m === null || !signed.has(m));
  return { changes: [...outside, ...changes.reverse()], signed };
});

/** All that happened from one revision to another. A `to` of null stands for the message as received. */
export function changeBetween(evidence: Evidence, from: number, to: number | null): Transition | null {
  const { changes, signed } = historyOf(evidence);
  if (to !== null && to < from) return reversed(changeBetween(evidence, to, from));
  const newest = evidence.verification.revisions[0];
  const last = to ?? newest?.m ?? from;
  const [before, after] = [signed.get(from), to === null ? newest : signed.get(to)];
  if (!before || !after) return null;
  const hops = changes.filter(({ m, isUnsigned }) => {
    if (m === null) return false;
    return isUnsigned ? m >= from && (m < last || to === null) : m > from && m <= last;
  });
  const [only] = hops;
  if (only && hops.length === 1 && only.before.body === before.body && only.before.fields === before.fields)
    return only;
  const names = hops.map(({ m, isUnsigned, suspect }) =>
    isUnsigned
      ? visibleText(hopName(signatureNumbered(evidence.verification.chain, suspect ?? 0)))
      : signerName(evidence, m ?? 0),
  );
  return { before, after, actor: actorOf(evidence, names, from, last), isUnsigned: false };
}

/** The same difference from the later revision to the earlier. No hop did that, so none is named. */
const reversed = (change: Transition | null): Transition | null =>
  change && { before: change.after, after: change.before, actor: 'Undoing the changes has', isUnsigned: false };
