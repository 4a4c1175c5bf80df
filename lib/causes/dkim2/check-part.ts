// Checks one hash of one revision, with the faults of newer revisions undone, and explains it if it still fails.
import { sameBytes } from '../../base/octets.ts';
import type { InstanceCheck } from '../../protocol/dkim2/checks/hashes.ts';
import { type Content, isKnown, isUnknown } from '../../protocol/dkim2/revisions.ts';
import { addCheck, type Failure, type Place } from '../diagnosis.ts';
import { type BodyOutcome, type Cause, findCause, headerContext } from '../mismatch/find-cause.ts';
import type { Undone } from '../mismatch/find-changes.ts';
import { recordCause } from '../mismatch/record.ts';
import { StepSearch } from '../recipes/find-steps.ts';
import { rebuildPart } from '../recipes/steps.ts';
import { passes } from '../search/search.ts';
import { CONTENT_KEYS, type PartName, type PartTarget, withPart } from '../targets/target.ts';
import { type Descent, olderContent, targetOf } from './descent.ts';
import { settleByOlderHash } from './older-hash.ts';
import { isSameAsCopy, sentBodyAt, sentFieldsAt } from './sent-revision.ts';

/** The revision that is being explained. */
export interface Current {
  check: InstanceCheck;
  /** Its content, before its own changes are undone. */
  rebuilt: Content;
}

export interface PartResult {
  /** The content from which the older revisions are rebuilt. */
  content: Content;
  /** A hash shows that this part of `content` is what its signer had. */
  isProven: boolean;
  /** The failure that was found at this revision. */
  failure: Failure | null;
  /** The changes in transit that were found, whether or not `content` has them undone. */
  undone: Undone | null;
}

/** The hop took its hash before it made its changes: the instance repeats the hash below it, though it has a recipe. */
async function staleHash(check: InstanceCheck, target: PartTarget, content: Content, descent: Descent) {
  const { part } = target;
  const m = check.instance.number;
  const claimOf = (number: number) =>
    descent.verification.instances.find(({ instance }) => instance.number === number)?.deciding[0]?.[part].claimed;
  const [own, below] = [claimOf(m), claimOf(m - 1)];
  if (!own || !below || !sameBytes(own, below)) return null;
  const older = olderContent(check.instance, content, descent.verification);
  if (!(await passes(target, older))) return null;
  const explanation = `m=${m} repeats a hash of m=${m - 1}, which matches once the recipe of m=${m} is applied.`;
  return { code: 'hash-before-change' as const, explanation, checks: [target.id], sameAs: null, octets: null };
}

/** A null recipe is allowed, so it is not searched. But it is needless if the part did not change. */
async function needlessNull(target: PartTarget, { above, verification }: Descent): Promise<Cause | null> {
  const isRefused = verification.problems.some(
    ({ code, location }) => code === 'null-recipe' && location === above?.instance,
  );
  const lists = above?.written().lists[target.part];
  const content = isRefused && above && lists && rebuildPart(above.content, target.part, lists);
  if (!content || !(await passes(target, content))) return null;
  return { mistake: null, undone: null, recipe: { lists, content } };
}

async function searchPart(
  target: PartTarget,
  check: InstanceCheck,
  content: Content,
  body: BodyOutcome,
  descent: Descent,
) {
  const { above, run } = descent;
  const { part } = target;
  const m = check.instance.number;
  const newer = above && withPart(content, part, above.content);
  const steps =
    newer && isKnown(newer[CONTENT_KEYS[part]])
      ? new StepSearch(target, newer, above.written().lists[part], run.budget)
      : null;
  const fromCopy = part === 'body' ? await sentBodyAt(target, m, content, descent) : null;
  const context = headerContext(body, part === 'header' ? sentFieldsAt(m, content, descent) : null);
  return findCause({ target, content, context, steps, fromCopy, isHeaderIntact: check.header === 'pass' }, run);
}

/** Whether the part is unknown through the recipe of the very next instance, and not through an earlier gap or fault. */
const isLostByRecipeAbove = (part: PartName, { above }: Descent): boolean =>
  above !== null && isKnown(above.content[CONTENT_KEYS[part]]);

/** `content` is the revision with the result for its body applied, and `body` says what that result was. */
export async function checkPart(
  { check, rebuilt }: Current,
  part: PartName,
  content: Content,
  body: BodyOutcome,
  descent: Descent,
): Promise<PartResult> {
  const { run, carried, unexplained, verification } = descent;
  const m = check.instance.number;
  const nothing = { content, isProven: false, failure: null, undone: null };
  if (check.state === 'pass' || check[part] === 'pass') {
    carried[part] = [];
    unexplained[part] = null;
    return { ...nothing, content: withPart(content, part, check.content), isProven: true };
  }
  const target = targetOf(check, part, verification);
  if (!target) return nothing;
  if (await passes(target, content)) {
    for (const broken of carried[part]) addCheck(broken, target.id);
    unexplained[part] = null;
    return { ...nothing, isProven: true };
  }

  const current = content[CONTENT_KEYS[part]];
  const place: Place = { kind: 'hash', m, part, isAsReceived: m === verification.chain.instances.at(-1)?.number };
  const isNull = isUnknown(current) && current.unknown === 'null-recipe';
  if (isUnknown(current) && !isLostByRecipeAbove(part, descent)) return nothing;
  // A recipe does not fit a revision that is damaged, so nothing below an unexplained hash proves anything.
  if (unexplained[part] && !isNull) {
    if (check[part] === 'fail') run.addUnexplained(place, target.id, unexplained[part]);
    else addCheck(unexplained[part], target.id);
    return nothing;
  }

  const stale = await staleHash(check, target, content, descent);
  if (stale) return { ...nothing, failure: run.add(place, target.id, { mistakes: [stale] }) };
  const found = isNull ? await needlessNull(target, descent) : await searchPart(target, check, content, body, descent);
  if (!found && isNull) return nothing;
  if (!found) {
    const failure = Object.assign(run.addUnexplained(place, target.id), {
      found: content,
      isSameAsCopy: isSameAsCopy(target, m, content, descent),
    });
    unexplained[part] = failure;
    return { ...nothing, failure };
  }
  const isSignersAlone = found.mistake && !found.mistake.isOnTop && isSameAsCopy(target, m, content, descent);
  const cause = isSignersAlone ? { ...found, undone: null, recipe: null } : found;
  const settled = await settleByOlderHash(cause, { check, target, content }, descent);
  const failure = recordCause(settled.cause, { target, place, content, asFound: rebuilt }, run);
  failure.isCountedByRecipe = settled.isCountedByRecipe;
  carried[part] = settled.content === content ? carried[part] : [failure, ...failure.changes];
  return { content: settled.content, isProven: true, failure, undone: settled.cause.undone };
}
