import type { Dkim1Check } from '../dkim1/verify.ts';
import { isNullRecipe } from '../dkim2/recipe/recipe.ts';
import type { Delivery, Verification } from '../dkim2/verify.ts';
import type { Notice } from '../mail/notice.ts';

/** What the checks accepted, but a reader of the verdict must know. */
export function checkWarnings({
  verification,
}: {
  verification: Verification;
  dkim1: readonly Dkim1Check[];
  delivery: Delivery;
}): Notice[] {
  const notices: Notice[] = [];
  const lost = verification.chain.instances.find(({ recipe }) => recipe && isNullRecipe(recipe));
  if (lost && verification.result === 'pass') {
    notices.push({
      code: 'not-fully-verified',
      level: 'warning',
      message: `Not fully verified: m=${lost.number} has a null recipe, so hashes below it were not checked. This draft has no error for that.`,
    });
  }
  return notices;
}
