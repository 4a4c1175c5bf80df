import { toALabels } from '../../../mail/domain.ts';
import { type Chain, hopName, signerOf } from '../chain.ts';
import type { Rules } from '../draft.ts';
import type { Fault } from '../problems.ts';

/** A null recipe hides what a hop did, so the receiver has to trust that hop (§13). */
export function checkNullRecipes(chain: Chain, rules: Rules, trusted: readonly string[]): Fault[] {
  const nulls = chain.instances.filter(({ recipe }) => recipe?.body === 'lost');
  if (rules.nullRecipe === 'tolerated' || !nulls.length) return [];
  const domains = new Set(trusted.map((domain) => toALabels(domain.trim().replace(/\.$/, ''))));
  const isTrusted = (m: number) => {
    const domain = signerOf(chain, m)?.domain;
    return rules.nullRecipe === 'error-unless-trusted' && Boolean(domain && domains.has(domain));
  };
  const code = nulls.every(({ number }) => isTrusted(number)) ? 'null-recipe-trusted' : 'null-recipe';
  return nulls.map((location) => {
    const trust = isTrusted(location.number)
      ? 'That domain is among those trusted to do so.'
      : 'The body hashes below it cannot be checked.';
    const detail = `${hopName(signerOf(chain, location.number))} changed the body without saying how. ${trust}`;
    return { code, location, part: 'r.b', detail };
  });
}
