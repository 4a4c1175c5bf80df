// Goes through the revisions, newest first. A change that is undone in one stays undone in the older ones, so it is
// blamed only on the newest revision that it broke.
import { type Chain, hopName, signerOf } from '../../protocol/dkim2/chain.ts';
import type { InstanceCheck } from '../../protocol/dkim2/checks/hashes.ts';
import { NO_CHANGE } from '../../protocol/dkim2/recipe/recipe.ts';
import { type Content, isKnown, undo } from '../../protocol/dkim2/revisions.ts';
import type { Verification } from '../../protocol/dkim2/verify.ts';
import { addCheck, changesContentFields, type Diagnosis, type DiagnosisRun, isHopChange } from '../diagnosis.ts';
import { headerContext } from '../mismatch/find-cause.ts';
import type { Repair } from '../mismatch/find-changes.ts';
import type { PartName } from '../targets/target.ts';
import { type Current, checkPart, type Walk } from './check-part.ts';
import type { HashResult } from './hash.ts';

/** A revision with every proven change undone, both its own and those of newer revisions. */
export interface RepairedRevision {
  m: number;
  content: Content;
  /** Some of those changes were found at this revision. */
  isRepaired: boolean;
  /** For the header and the body, the diagnoses whose changes are undone in `content`. */
  undone: Record<PartName, Diagnosis[]>;
}

/** When revision `m` can have been changed, as a phrase: "after author.example (i=1) signed". */
export function periodAfter(chain: Chain, m: number): string {
  const [signer, next] = [signerOf(chain, m), signerOf(chain, m + 1)];
  if (!signer) return `after m=${m} was made`;
  if (!next) return `after ${hopName(signer)} signed`;
  return next === signer
    ? `within ${hopName(signer)}`
    : `after ${hopName(signer)} signed, and at or before ${hopName(next)}`;
}

/** The outcome for each hash of a revision. Null where it fails and no cause was found. */
type PartResults = Record<PartName, HashResult | null>;

/** The repair that older revisions build on. One that is only an alternative to a signer's mistake is not applied. */
function appliedRepair(result: HashResult | null): Repair | null {
  return result?.repair && result.repair.content === result.content ? result.repair : null;
}

/** The revision with its body repaired, and with the Content fields that go with that body. */
function withRepairedBody(rebuilt: Content, body: HashResult | null): Content {
  if (!body) return rebuilt;
  const bringsFields = appliedRepair(body) !== null && !body.unrepaired;
  return { fields: bringsFields ? body.content.fields : rebuilt.fields, body: body.content.body };
}

function bodyOutcome(body: HashResult | null): Repair | 'unchanged' | 'unexplained' {
  const repair = appliedRepair(body);
  if (repair) return repair;
  return body && isKnown(body.content.body) ? 'unchanged' : 'unexplained';
}

/** Wrapping or re-encoding a body changes the Content fields too. Adds the header hash to such diagnoses. */
function blameHeaderOnBodyChanges({ instance }: InstanceCheck, body: HashResult | null): Diagnosis[] {
  const diagnoses = body?.undone.filter(changesContentFields) ?? [];
  for (const diagnosis of diagnoses) addCheck(diagnosis, `${instance.id}.header`);
  return diagnoses;
}

/** Records the hop that changed this revision without signing, if any change was proven there. */
function recordUnsignedHop(current: Current, signed: Content, { header, body }: PartResults, run: DiagnosisRun): void {
  const { check, rebuilt, period } = current;
  const diagnoses = [body, header].flatMap((part) => (part?.repair ? part.undone.filter(isHopChange) : []));
  if (!diagnoses.length) return;
  const after = { fields: (header?.unrepaired ?? rebuilt).fields, body: (body?.unrepaired ?? rebuilt).body };
  run.hops.push({ m: check.instance.number, period, before: signed, after, diagnoses });
}

/** The content with the alternative repairs applied too, since a DKIM1 signature may prove them. */
const withAlternativeRepairs = (signed: Content, { header, body }: PartResults): Content => ({
  fields: (header?.repair?.content ?? signed).fields,
  body: (body?.repair?.content ?? signed).body,
});

async function repairRevision(current: Current, walk: Walk): Promise<RepairedRevision> {
  const { check, rebuilt } = current;
  const { instance } = check;

  // The body goes first, because the original body shows what the header's Content fields were.
  const body = await checkPart(current, 'body', rebuilt, headerContext('unchanged', walk.run), walk);
  const bodyRepaired = withRepairedBody(rebuilt, body);
  const header = await checkPart(current, 'header', bodyRepaired, headerContext(bodyOutcome(body), walk.run), walk);
  const signed = { fields: (header?.content ?? bodyRepaired).fields, body: bodyRepaired.body };

  const bodyRepairHelpedHeader = bodyRepaired.fields !== rebuilt.fields && check.header !== 'pass' && header !== null;
  const inBothHashes = bodyRepairHelpedHeader ? blameHeaderOnBodyChanges(check, body) : [];
  recordUnsignedHop(current, signed, { header, body }, walk.run);

  // The next older revision starts from this one as it was signed.
  walk.above = { instance, content: signed };
  walk.undone = {
    body: body?.undone ?? walk.undone.body,
    header: [...inBothHashes, ...(header?.undone ?? walk.undone.header)],
  };
  return {
    m: instance.number,
    content: withAlternativeRepairs(signed, { header, body }),
    isRepaired: Boolean(body?.repair || header?.repair),
    undone: walk.undone,
  };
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
    const period = periodAfter(verification.chain, check.instance.number);
    repaired.push(await repairRevision({ check, rebuilt: { fields, body }, period }, walk));
  }
  return repaired;
}
