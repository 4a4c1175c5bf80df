// Explains one failed hash of one revision. It tries a mistake in the recipe that rebuilt the revision, then a mistake
// by the signer, then changes in transit.
import { joinBytes, sameBytes } from '../../base/octets.ts';
import type { Content } from '../../protocol/dkim2/revisions.ts';
import { type Diagnosis, type DiagnosisRun, MOST_ALTERNATIVES } from '../diagnosis.ts';
import { causeFromRepair, explainFailure, findAlternative, findChanges } from '../mismatch/find-cause.ts';
import type { HeaderContext, Repair } from '../mismatch/find-changes.ts';
import { type FailedCheck, octetsOf, recordCause, recordChanges, recordMistakes } from '../mismatch/record.ts';
import { prove } from '../search/search.ts';
import type { Target } from '../targets/target.ts';
import { sentencesOf } from '../undo/change.ts';
import type { RecipeReading } from './recipe.ts';

export interface FailedHash extends FailedCheck {
  m: number;
  /** The recipe that rebuilt this revision, if any: the name of the hop that wrote it, and what it may have meant. */
  recipeAbove: { name: string; readings: RecipeReading[] } | null;
  /** The instance's other hash, if that one matches as the message stands. */
  passingOther: Target | null;
}

export interface HashResult {
  /** The content from which the older revisions are rebuilt. */
  content: Content;
  /** The diagnoses that are undone in `content`. They also explain any older hash that now passes. */
  undone: Diagnosis[];
  /** The changes in transit that were proven, or that are an alternative to a signer's mistake. */
  repair: Repair | null;
  /** The content before `repair`. Set only when it was rebuilt by a corrected recipe. */
  unrepaired?: Content;
}

/** The share of a normal search's work that goes to each recipe mistake combined with changes. */
const RECIPE_SEARCH_SHARE = 1 / 4;

function recordRecipeMistakes(found: readonly RecipeReading[], failure: FailedHash, also: string, run: DiagnosisRun) {
  const { target, content, m, recipeAbove } = failure;
  // An invalid recipe rebuilds nothing to compare with.
  const octets = target.input(content) && octetsOf(failure, () => (found[0] ? target.input(found[0].content) : null));
  const explain = (condition: string) => `The recipe of m=${m + 1} rebuilds m=${m} if ${condition}${also}.`;
  return recordMistakes(found, { blame: recipeAbove?.name ?? '', checks: [target.id], octets }, explain, run);
}

async function findRecipeMistake(
  failure: FailedHash,
  context: HeaderContext,
  run: DiagnosisRun,
): Promise<HashResult | null> {
  const { target, passingOther, recipeAbove } = failure;
  const matches = async (tested: Target, { content }: RecipeReading) =>
    (await prove(tested, content, run.budget))?.mistake === null;
  const found: RecipeReading[] = [];
  for (const reading of recipeAbove?.readings ?? []) {
    if (found.some(({ code }) => code === reading.code) || !(await matches(target, reading))) continue;
    // If a reading fixes one hash but breaks the other, its match is a coincidence.
    if (!passingOther || (await matches(passingOther, reading))) found.push(reading);
  }
  const [first] = found;
  if (!first) return null;
  const undone = recordRecipeMistakes(found.slice(0, MOST_ALTERNATIVES), failure, '', run);
  // A range that is one line too long gives the same octets as a line added in transit, so look for that too.
  // If both hashes failed and match under this reading, it is no coincidence, so skip that search.
  const mayBeAChange = passingOther && found.length < MOST_ALTERNATIVES;
  const alternative = mayBeAChange ? await findAlternative(target, failure.content, context, run) : null;
  const asAlternative = { octets: undone[0]?.octets ?? null, sameAs: first.code };
  if (alternative) undone.push(...recordChanges(alternative.changes, failure, asAlternative, run));
  return { content: first.content, undone, repair: null };
}

async function findRecipeMistakeAndChanges(
  failure: FailedHash,
  context: HeaderContext,
  run: DiagnosisRun,
): Promise<HashResult | null> {
  const { target, recipeAbove } = failure;
  const { budget } = run;
  // Many readings rebuild the same octets, and each distinct result is searched only once.
  const searched = [target.input(failure.content)].flatMap((input) => (input ? [joinBytes(input)] : []));
  for (const reading of recipeAbove?.readings ?? []) {
    const input = budget.isSpent ? null : target.input(reading.content);
    if (!input || searched.some((other) => sameBytes(other, joinBytes(input)))) continue;
    searched.push(joinBytes(input));
    const options = { budget, allowance: budget.share * RECIPE_SEARCH_SHARE, mistakes: [], isOptional: true };
    const repair = await findChanges(target, reading.content, context, options);
    if (!repair?.changes.length) continue;
    const mistakes = recordRecipeMistakes([reading], failure, ', once the changes on the way are undone', run);
    const changes = recordCause(
      causeFromRepair(repair),
      { ...failure, content: reading.content, asFound: reading.content },
      run,
    );
    return { content: repair.content, undone: [...mistakes, ...changes], repair, unrepaired: reading.content };
  }
  return null;
}

/** Fields added to an older revision may have been added by the next hop, and left out of its recipe. */
function recordForgottenFields(repair: Repair, failure: FailedHash, run: DiagnosisRun): HashResult {
  const { m, target, recipeAbove } = failure;
  const octets = octetsOf(failure, () => repair.proof.input);
  const code = 'recipe-incomplete';
  const explanation = `${sentencesOf(repair.changes)} after m=${m}, and the recipe of m=${m + 1} does not undo that. With that undone, the header hash matches.`;
  const forgotten = run.add({
    code,
    blame: recipeAbove?.name ?? '',
    octets,
    sameAs: null,
    explanation,
    checks: [target.id],
  });
  const added = recordChanges(repair.changes, failure, { octets, sameAs: code }, run);
  return { content: repair.content, undone: [forgotten, ...added], repair };
}

export async function explainHash(
  failure: FailedHash,
  context: HeaderContext,
  run: DiagnosisRun,
): Promise<HashResult | null> {
  const { target, content, recipeAbove } = failure;
  const reread = await findRecipeMistake(failure, context, run);
  if (reread) return reread;
  const cause = target.input(content) && (await explainFailure(target, content, context, run));
  if (!cause) return findRecipeMistakeAndChanges(failure, context, run);

  const { repair, alternative, mistakes } = cause;
  const isOnlyAddedFields = repair?.changes.length && repair.changes.every(({ code }) => code === 'header-field-added');
  if (isOnlyAddedFields && recipeAbove && !mistakes.length && !context.isBodyChanged)
    return recordForgottenFields(repair, failure, run);
  const undone = recordCause(cause, failure, run);
  return { content: repair?.content ?? content, undone, repair: repair ?? alternative };
}
