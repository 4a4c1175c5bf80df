// Walks down the revisions, carrying each repair along, so that damage is blamed where it first shows and only there.
import { type Chain, hopName, signerOf } from '../../protocol/dkim2/chain.ts';
import type { InstanceCheck } from '../../protocol/dkim2/checks/hashes.ts';
import { NO_CHANGE } from '../../protocol/dkim2/recipe/recipe.ts';
import { type Content, isKnown, isUnknown, undo } from '../../protocol/dkim2/revisions.ts';
import type { Verification } from '../../protocol/dkim2/verify.ts';
import { addCheck, type Diagnosis, type Inquiry } from '../diagnosis.ts';
import { headerContext } from '../mismatch/find-cause.ts';
import type { HeaderContext } from '../mismatch/find-changes.ts';
import { holds } from '../search/search.ts';
import { instanceTarget } from '../targets/dkim2.ts';
import type { PartName } from '../targets/target.ts';
import { type Explained, explainHash, type HashFailure } from './hash.ts';
import { type Above, rereadRecipe } from './recipe.ts';

/** A revision with every proven change undone, its own and those above it. */
export interface RepairedRevision {
  m: number;
  content: Content;
  /** Changes were undone at this very revision. */
  isRepaired: boolean;
  /** For each part, the diagnoses whose undoing `content` carries. */
  carried: Record<PartName, Diagnosis[]>;
}

interface Walk {
  verification: Verification;
  inquiry: Inquiry;
  above: Above | null;
  /** The revision at hand, before any repair of its own. */
  rebuilt?: Content;
  carried: RepairedRevision['carried'];
}

const KEYS = { body: 'body', header: 'fields' } as const;

/** Where on the path revision `m` can have been damaged. */
export function stretchAfter(chain: Chain, m: number): string {
  const [signer, next] = [signerOf(chain, m), signerOf(chain, m + 1)];
  if (!signer) return `after m=${m} was made`;
  if (!next) return `after ${hopName(signer)} signed`;
  return next === signer
    ? `within ${hopName(signer)}`
    : `after ${hopName(signer)} signed, and at or before ${hopName(next)}`;
}

/** A change that a hop made, as against a signer's mistake, a second account, or the doing of the user's copy. */
export const isHopChange = ({ isByHop = false, sameAs }: Diagnosis): boolean => isByHop && sameAs === null;

export const changesContentFields = ({ code }: Diagnosis): boolean =>
  code === 'body-mime-wrapped' || code === 'body-reencoded';

/** Null when the hash fails and nothing explains it. */
async function checkPart(
  check: InstanceCheck,
  part: PartName,
  content: Content,
  context: HeaderContext,
  walk: Walk,
): Promise<Explained | null> {
  const { inquiry, above } = walk;
  const { chain, rules } = walk.verification;
  const key = KEYS[part];
  const current = content[key];
  const target = check.state === 'pass' || check[part] === 'pass' ? null : instanceTarget(check, part, rules, chain);
  if (!target || (isUnknown(current) && current.unknown !== 'broken-chain'))
    return { content: { ...content, [key]: check.content[key] }, carried: [], repair: null };

  const carried = walk.carried[part];
  if (carried.length && (await holds(target, content))) {
    for (const diagnosis of carried) addCheck(diagnosis, target.id);
    return { content, carried, repair: null };
  }
  const m = check.instance.number;
  const other = part === 'header' ? 'body' : 'header';
  const rereadings = above?.instance.recipe ? await rereadRecipe(above, rules, inquiry) : null;
  const failure: HashFailure = {
    target,
    content,
    asFound: walk.rebuilt ?? content,
    m,
    signer: hopName(signerOf(chain, m)),
    stretch: stretchAfter(chain, m),
    isAsReceived: m === chain.instances.at(-1)?.number,
    reviser: rereadings && { name: hopName(signerOf(chain, m + 1)), rereadings },
    soundOther: check[other] === 'pass' ? instanceTarget(check, other, rules, chain) : null,
  };
  const explained = await explainHash(failure, context, inquiry);
  if (!explained && check[part] === 'fail') inquiry.giveUpOn(target.id);
  return explained;
}

async function repairRevision(check: InstanceCheck, rebuilt: Content, walk: Walk): Promise<RepairedRevision> {
  const { inquiry, verification } = walk;
  const m = check.instance.number;
  walk.rebuilt = rebuilt;
  // The body goes first, since it tells the header's Content fields.
  const body = await checkPart(check, 'body', rebuilt, headerContext('sound', inquiry), walk);
  // A repair that is only a second account is not carried on.
  const bodyRepair = body?.repair?.content === body?.content ? body?.repair : null;
  const start = {
    fields: bodyRepair && !body?.unrepaired ? bodyRepair.content.fields : rebuilt.fields,
    body: (body?.content ?? rebuilt).body,
  };
  const outcome = bodyRepair ?? (body && isKnown(start.body) ? 'sound' : 'unexplained');
  const header = await checkPart(check, 'header', start, headerContext(outcome, inquiry), walk);

  // Wrapping and re-encoding change the Content fields too.
  const moved = start.fields === rebuilt.fields || check.header === 'pass' || !header ? [] : (body?.carried ?? []);
  const inBoth = moved.filter(changesContentFields);
  for (const diagnosis of inBoth) addCheck(diagnosis, `${check.instance.id}.header`);
  walk.carried = {
    body: body?.carried ?? walk.carried.body,
    header: [...inBoth, ...(header?.carried ?? walk.carried.header)],
  };

  const content = { fields: (header?.content ?? start).fields, body: start.body };
  const ownChanges = [body, header].flatMap((part) => (part?.repair ? part.carried.filter(isHopChange) : []));
  if (ownChanges.length) {
    const after = { fields: (header?.unrepaired ?? rebuilt).fields, body: (body?.unrepaired ?? rebuilt).body };
    inquiry.hops.push({
      m,
      stretch: stretchAfter(verification.chain, m),
      before: content,
      after,
      diagnoses: ownChanges,
    });
  }
  walk.above = { instance: check.instance, content };
  const repaired = {
    fields: (header?.repair?.content ?? content).fields,
    body: (body?.repair?.content ?? content).body,
  };
  return { m, content: repaired, isRepaired: Boolean(body?.repair || header?.repair), carried: walk.carried };
}

/** Explains each failed hash, and returns the revisions as repaired, newest first. */
export async function diagnoseHashes(verification: Verification, inquiry: Inquiry): Promise<RepairedRevision[]> {
  const { instances, revisions, rules } = verification;
  const walk: Walk = { verification, inquiry, above: null, carried: { header: [], body: [] } };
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
