import { info } from '../mail/notice.ts';
import { recipeFaults } from '../protocol/dkim2/checks/form.ts';
import type { KnownDraft } from '../protocol/dkim2/drafts/index.ts';
import { rankProblems } from '../protocol/dkim2/problems.ts';
import type { Recipe } from '../protocol/dkim2/recipe/recipe.ts';
import { describeRecipe, stepFaultsIn } from '../report/describe-recipe.ts';
import { describeProblems } from '../report/describe-verification.ts';
import type { Report } from '../report/schema.ts';

/** The report's fields for a recipe that was given without a message. */
export function describeLoneRecipe(recipe: Recipe, draft: KnownDraft): Partial<Report> {
  const ranked = rankProblems(recipeFaults(recipe, { id: 'recipe', number: 0 }, draft), draft.wording);
  const problems = describeProblems(ranked).map((problem) => ({
    ...problem,
    message: problem.message.replace('m=0', 'm=?'),
  }));
  return {
    result: problems[0]?.state ?? 'incomplete',
    message: problems[0]?.message ?? 'INCOMPLETE: nothing failed, but only a recipe was given',
    recipe: describeRecipe(recipe, stepFaultsIn(ranked)),
    problems,
    notices: [info('fragment', 'This is a recipe on its own. It is decoded, but there is no message to apply it to.')],
  };
}
