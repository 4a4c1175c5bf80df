// Goes through the revisions, newest first. A change that is undone in one stays undone in the older ones, so it is
// blamed only on the newest revision that it broke.
import { type Chain, hopName, signerOf } from '../../protocol/dkim2/chain.ts';
import type { InstanceCheck } from '../../protocol/dkim2/checks/hashes.ts';
import { NO_CHANGE } from '../../protocol/dkim2/recipe/recipe.ts';
import { type Content, isKnown, isUnknown, undo } from '../../protocol/dkim2/revisions.ts';
import type { Verification } from '../../protocol/dkim2/verify.ts';
import { addCheck, changesContentFields, type Diagnosis, type DiagnosisRun, isHopChange } from '../diagnosis.ts';
import { headerContext } from '../mismatch/find-cause.ts';
import type { HeaderContext } from '../mismatch/find-changes.ts';
import { passes } from '../search/search.ts';
import { instanceTarget } from '../targets/dkim2.ts';
import type { PartName } from '../targets/target.ts';
import { explainHash, type FailedHash, type HashResult } from './hash.ts';
import { type NewerRevision, rereadRecipe } from './recipe.ts';

/** A revision with every proven change undone, both its own and those of newer revisions. */
export interface RepairedRevision {
  m: number;
  content: Content;
  /** Some of those changes were found at this revision. */
  isRepaired: boolean;
  /** For the header and the body, the diagnoses whose changes are undone in `content`. */
  undone: Record<PartName, Diagnosis[]>;
}

/** What is passed from each revision to the next older one. */
interface Walk {
  verification: Verification;
  run: DiagnosisRun;
  above: NewerRevision | null;
  /** The current revision, before its own changes are undone. */
  rebuilt?: Content;
  undone: RepairedRevision['undone'];
}

const CONTENT_KEYS = { body: 'body', header: 'fields' } as const;

/** When revision `m` can have been changed, as a phrase: "after author.example (i=1) signed". */
export function periodAfter(chain: Chain, m: number): string {
  const [signer, next] = [signerOf(chain, m), signerOf(chain, m + 1)];
  if (!signer) return `after m=${m} was made`;
  if (!next) return `after ${hopName(signer)} signed`;
  return next === signer
    ? `within ${hopName(signer)}`
    : `after ${hopName(signer)} signed, and at or before ${hopName(next)}`;
}

/** Explains the header hash or body hash of one revision. Null when it fails and no cause is found. */
async function checkPart(
  check: InstanceCheck,
  part: PartName,
  content: Content,
  context: HeaderContext,
  walk: Walk,
): Promise<HashResult | null> {
  const { run, above } = walk;
  const { chain, rules } = walk.verification;
  const key = CONTENT_KEYS[part];
  const current = content[key];
  const target = check.state === 'pass' || check[part] === 'pass' ? null : instanceTarget(check, part, rules, chain);
  const isUnavailable = isUnknown(current) && current.unknown !== 'broken-chain';
  if (!target || isUnavailable) return { content: { ...content, [key]: check.content[key] }, undone: [], repair: null };

  const undone = walk.undone[part];
  if (undone.length && (await passes(target, content))) {
    for (const diagnosis of undone) addCheck(diagnosis, target.id);
    return { content, undone, repair: null };
  }
  const m = check.instance.number;
  const other = part === 'header' ? 'body' : 'header';
  const readings = above?.instance.recipe ? await rereadRecipe(above, rules, run) : null;
  const failure: FailedHash = {
    target,
    content,
    asFound: walk.rebuilt ?? content,
    m,
    signer: hopName(signerOf(chain, m)),
    period: periodAfter(chain, m),
    isAsReceived: m === chain.instances.at(-1)?.number,
    recipeAbove: readings && { name: hopName(signerOf(chain, m + 1)), readings },
    passingOther: check[other] === 'pass' ? instanceTarget(check, other, rules, chain) : null,
  };
  const explained = await explainHash(failure, context, run);
  if (!explained && check[part] === 'fail') run.markUnexplained(target.id);
  return explained;
}

async function repairRevision(check: InstanceCheck, rebuilt: Content, walk: Walk): Promise<RepairedRevision> {
  const { run, verification } = walk;
  const m = check.instance.number;
  walk.rebuilt = rebuilt;
  // The body goes first, because the original body shows what the header's Content fields were.
  const body = await checkPart(check, 'body', rebuilt, headerContext('unchanged', run), walk);
  // A repair that is only an alternative to a signer's mistake is not applied.
  const bodyRepair = body?.repair?.content === body?.content ? body?.repair : null;
  const start = {
    fields: bodyRepair && !body?.unrepaired ? bodyRepair.content.fields : rebuilt.fields,
    body: (body?.content ?? rebuilt).body,
  };
  const outcome = bodyRepair ?? (body && isKnown(start.body) ? 'unchanged' : 'unexplained');
  const header = await checkPart(check, 'header', start, headerContext(outcome, run), walk);

  // A change to the body that also changed the Content fields broke both hashes.
  const bodyRepairFixedHeader = start.fields !== rebuilt.fields && check.header !== 'pass' && header !== null;
  const inBoth = bodyRepairFixedHeader ? (body?.undone ?? []).filter(changesContentFields) : [];
  for (const diagnosis of inBoth) addCheck(diagnosis, `${check.instance.id}.header`);
  walk.undone = {
    body: body?.undone ?? walk.undone.body,
    header: [...inBoth, ...(header?.undone ?? walk.undone.header)],
  };

  const content = { fields: (header?.content ?? start).fields, body: start.body };
  const ownChanges = [body, header].flatMap((part) => (part?.repair ? part.undone.filter(isHopChange) : []));
  if (ownChanges.length) {
    const after = { fields: (header?.unrepaired ?? rebuilt).fields, body: (body?.unrepaired ?? rebuilt).body };
    run.hops.push({
      m,
      period: periodAfter(verification.chain, m),
      before: content,
      after,
      diagnoses: ownChanges,
    });
  }
  walk.above = { instance: check.instance, content };
  // The DKIM1 search gets alternative repairs too, since a DKIM1 signature may prove them.
  const repaired = {
    fields: (header?.repair?.content ?? content).fields,
    body: (body?.repair?.content ?? content).body,
  };
  return { m, content: repaired, isRepaired: Boolean(body?.repair || header?.repair), undone: walk.undone };
}

/** Explains each failed hash, and returns the revisions as repaired, newest first. */
export async function diagnoseHashes(verification: Verification, run: DiagnosisRun): Promise<RepairedRevision[]> {
  const { instances, revisions, rules } = verification;
  const walk: Walk = { verification, run, above: null, undone: { header: [], body: [] } };
  const repaired: RepairedRevision[] = [];
  for (const revision of revisions) {
    const check = instances.find(({ instance }) => instance === revision.instance);
    if (!check) continue;
    if (walk.above?.instance.number !== revision.m + 1) walk.above = null;
    const { above } = walk;
    const { fields, body } = above
      ? undo(above.content, above.instance.recipe ?? NO_CHANGE, revision.m + 1, rules)
      : revision;
    repaired.push(await repairRevision(check, { fields, body }, walk));
  }
  return repaired;
}
