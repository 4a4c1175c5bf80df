// Checks one hash of one revision, with the changes of newer revisions undone, and explains it if it still fails.
import { hopName, signerOf } from '../../protocol/dkim2/chain.ts';
import type { InstanceCheck } from '../../protocol/dkim2/checks/hashes.ts';
import { type Content, isUnknown } from '../../protocol/dkim2/revisions.ts';
import type { Verification } from '../../protocol/dkim2/verify.ts';
import { addCheck, type Diagnosis, type DiagnosisRun } from '../diagnosis.ts';
import type { HeaderContext } from '../mismatch/find-changes.ts';
import { passes } from '../search/search.ts';
import { instanceTarget } from '../targets/dkim2.ts';
import type { PartName } from '../targets/target.ts';
import { explainHash, type FailedHash, type HashResult } from './hash.ts';
import { type NewerRevision, rereadRecipe } from './recipe.ts';

/** What is passed from each revision to the next older one. */
export interface Walk {
  verification: Verification;
  run: DiagnosisRun;
  above: NewerRevision | null;
  undone: Record<PartName, Diagnosis[]>;
}

/** The revision that is being explained. */
export interface Current {
  check: InstanceCheck;
  /** Its content, before its own changes are undone. */
  rebuilt: Content;
  /** When it can have been changed: "after author.example (i=1) signed". */
  period: string;
}

const CONTENT_KEYS = { body: 'body', header: 'fields' } as const;

/** Explains the header hash or body hash of one revision. Null when it fails and no cause is found. */
export async function checkPart(
  { check, rebuilt, period }: Current,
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
  // A sound recipe does not fit a revision that has lost lines or fields, so that proves nothing about its writer.
  const mayBeCutAbove = isUnknown(current) && run.unexplained.includes(`${above?.instance.id}.${part}`);
  const readings = above?.instance.recipe && !mayBeCutAbove ? await rereadRecipe(above, rules, run) : null;
  const failure: FailedHash = {
    target,
    content,
    asFound: rebuilt,
    m,
    signer: hopName(signerOf(chain, m)),
    period,
    isAsReceived: m === chain.instances.at(-1)?.number,
    recipeAbove: readings && { name: hopName(signerOf(chain, m + 1)), readings },
    passingOther: check[other] === 'pass' ? instanceTarget(check, other, rules, chain) : null,
  };
  const explained = await explainHash(failure, context, run);
  if (!explained && check[part] === 'fail') run.markUnexplained(target.id);
  return explained;
}
