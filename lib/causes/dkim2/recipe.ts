// A hash below the top may fail because the recipe above it was written wrongly.
import type { Instance } from '../../protocol/dkim2/chain.ts';
import type { Rules } from '../../protocol/dkim2/draft.ts';
import { type Content, isKnown, undo } from '../../protocol/dkim2/revisions.ts';
import type { Inquiry } from '../diagnosis.ts';
import { RECIPE_MISTAKES } from '../signer-mistakes/recipe.ts';
import type { Hypothesis } from '../targets/target.ts';

/** The revision above, as it stood once its own damage was undone. */
export interface Above {
  instance: Instance;
  content: Content;
}

/** What the recipe rebuilds if its writer made this mistake. */
export interface Rereading extends Hypothesis {
  content: Content;
}

// Reading an octet of a recipe again takes about as long as hashing this many.
const REREADING_WORK = 8;

export async function rereadRecipe({ instance, content }: Above, rules: Rules, inquiry: Inquiry): Promise<Rereading[]> {
  const { recipe, number } = instance;
  const fields = isKnown(content.fields) ? content.fields : [];
  const rereadings: Rereading[] = [];
  for (const { code, condition, reread } of RECIPE_MISTAKES) {
    if (!recipe || !(await inquiry.budget.afford(recipe.encoded.length * REREADING_WORK))) break;
    inquiry.tried.add(code);
    const { fields: earlierFields, body } = undo(content, reread(recipe, fields), number, rules);
    rereadings.push({ code, condition, content: { fields: earlierFields, body } });
  }
  return rereadings;
}
