// The hash of an older revision may fail because the recipe that rebuilds it was written wrongly.
import type { Instance } from '../../protocol/dkim2/chain.ts';
import type { Rules } from '../../protocol/dkim2/draft.ts';
import { type Content, isKnown, undo } from '../../protocol/dkim2/revisions.ts';
import type { DiagnosisRun } from '../diagnosis.ts';
import { RECIPE_MISTAKES } from '../signer-mistakes/recipe.ts';
import type { Hypothesis } from '../targets/target.ts';

/** The next newer revision, with its proven changes undone. */
export interface NewerRevision {
  instance: Instance;
  content: Content;
}

/** What the recipe rebuilds if its writer made this mistake. */
export interface RecipeReading extends Hypothesis {
  content: Content;
}

// Reading an octet of a recipe again takes about as long as hashing this many.
const REREADING_WORK = 8;

/** Applies the revision's recipe once for each known mistake of recipe writers. */
export async function rereadRecipe(
  { instance, content }: NewerRevision,
  rules: Rules,
  run: DiagnosisRun,
): Promise<RecipeReading[]> {
  const { recipe, number } = instance;
  const fields = isKnown(content.fields) ? content.fields : [];
  const readings: RecipeReading[] = [];
  for (const { code, condition, reread } of RECIPE_MISTAKES) {
    if (!recipe || !(await run.budget.trySpend(recipe.encoded.length * REREADING_WORK))) break;
    run.tried.add(code);
    const { fields: earlierFields, body } = undo(content, reread(recipe, fields), number, rules);
    readings.push({ code, condition, content: { fields: earlierFields, body } });
  }
  return readings;
}
