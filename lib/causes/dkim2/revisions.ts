// Goes through the revisions, newest first. What is undone in one stays undone in the older ones, so each fault is
// found once, at the newest revision that it broke.
import type { Instance } from '../../protocol/dkim2/chain.ts';
import { type Content, isKnown } from '../../protocol/dkim2/revisions.ts';
import type { Verification } from '../../protocol/dkim2/verify.ts';
import { addCheck, changesContentFields, type DiagnosisRun, type Failure, type Finding } from '../diagnosis.ts';
import { readLeniently, type WrittenRecipe } from '../recipes/lenient.ts';
import { type PartName, withPart } from '../targets/target.ts';
import { type Current, checkPart, type PartResult } from './check-part.ts';
import { type Descent, olderContent } from './descent.ts';
import { revisionOfCopy } from './sent-revision.ts';

/** A revision with every proven fault undone, both its own and those of newer revisions. */
export interface RepairedRevision {
  m: number;
  /** Changes that are only an alternative to a signer's mistake are undone too, since DKIM1 may prove them. */
  content: Content;
  /** Some of those faults were found at this revision. */
  isRepaired: boolean;
  /** For the header and the body, the changes that are undone in `content`. */
  undone: Record<PartName, Finding[]>;
}

const PARTS = ['body', 'header'] as const;
type PartResults = Record<PartName, PartResult>;

function bodyOutcome({ undone, content, isProven }: PartResult) {
  if (undone && undone.content.fields === content.fields) return undone;
  return isProven && isKnown(content.body) ? 'unchanged' : 'unexplained';
}

/** Records the recipe above this revision, if it breaks the draft or a failure may be its fault. */
function recordRecipe(m: number, older: Content, results: PartResults, { above, verification, run }: Descent): void {
  if (!above) return;
  const failures = PARTS.flatMap((part) => results[part].failure ?? []);
  const provenParts = PARTS.filter((part) => results[part].isProven);
  const problem = verification.problems.find(
    ({ location, part, code }) =>
      location === above.instance && part?.startsWith('r') && code !== 'recipe-range' && !code.startsWith('null'),
  );
  if (problem && provenParts.length === PARTS.length && !failures.some(({ recipe }) => recipe)) {
    // It breaks the draft, yet both hashes hold.
    const recipe = { lists: above.written().lists.header };
    failures.push(
      run.add({ kind: 'hash', m, part: 'header', isAsReceived: false }, `${above.instance.id}.r`, { recipe }),
    );
  }
  if (failures.length)
    run.recipes.push({ m: m + 1, written: above.written(), newer: above.content, older, provenParts, failures });
}

async function repairRevision(current: Current, descent: Descent): Promise<RepairedRevision> {
  const { check, rebuilt } = current;
  const { instance } = check;
  const { run, carried, verification } = descent;
  const m = instance.number;

  // The body goes first, because the original body shows what the header's Content fields were.
  const body = await checkPart(current, 'body', rebuilt, 'unchanged', descent);
  const header = await checkPart(current, 'header', body.content, bodyOutcome(body), descent);
  const signed = withPart(body.content, 'header', header.content);
  const results = { body, header };

  if (body.content.fields !== rebuilt.fields && check.header !== 'pass' && header.isProven) {
    // Wrapping or re-encoding a body changes the Content fields too.
    const inBoth = body.failure?.changes.filter(changesContentFields) ?? [];
    for (const finding of inBoth) addCheck(finding, `${instance.id}.header`);
    carried.header.push(...inBoth);
  }
  const asSigned = ({ failure, undone, content }: PartResult) =>
    failure?.mistakes.length ? ((undone ?? failure.recipe) && failure.signed) || content : content;
  const content = withPart(asSigned(body), 'header', asSigned(header));
  const changed = PARTS.flatMap((part) => (results[part].failure?.changes.length ? results[part].failure : []));
  const failures = changed.filter((failure): failure is Failure => failure !== null);
  if (failures.length) {
    const before = PARTS.reduce((all, part) => withPart(all, part, results[part].failure?.signed ?? all), content);
    run.changeSets.push({ m, before, after: rebuilt, failures });
  }
  recordRecipe(m, content, results, descent);

  descent.above = aboveOf(instance, signed, verification);
  const undoneIn = (part: PartName) => [
    ...new Set([
      ...carried[part].filter((each): each is Finding => 'code' in each),
      ...(results[part].failure?.changes ?? []),
    ]),
  ];
  return {
    m,
    content,
    isRepaired: PARTS.some((part) => results[part].failure?.signed !== undefined),
    undone: { header: undoneIn('header'), body: undoneIn('body') },
  };
}

function aboveOf(instance: Instance, content: Content, { rules }: Verification): Descent['above'] {
  let written: WrittenRecipe | undefined;
  return {
    instance,
    content,
    written() {
      written ??= readLeniently(instance.recipe, rules);
      return written;
    },
  };
}

/** Explains each failed hash, and returns the revisions as repaired, newest first. */
export async function diagnoseHashes(verification: Verification, run: DiagnosisRun): Promise<RepairedRevision[]> {
  const descent: Descent = {
    verification,
    run,
    above: null,
    carried: { header: [], body: [] },
    unexplained: { header: null, body: null },
    sentRevision: await revisionOfCopy(run.sent, verification),
  };
  const repaired: RepairedRevision[] = [];
  for (const revision of verification.revisions) {
    const check = verification.instances.find(({ instance }) => instance === revision.instance);
    if (!check) continue;
    if (descent.above?.instance.number !== revision.m + 1) descent.above = null;
    const { above } = descent;
    const rebuilt = above
      ? olderContent(above.instance, above.content, verification)
      : { fields: revision.fields, body: revision.body };
    repaired.push(await repairRevision({ check, rebuilt }, descent));
  }
  return repaired;
}
