import { bytesToBase64, decodeBase64 } from '../../../base/base64.ts';
import { LIMITS } from '../../../base/limits.ts';
import { strip } from '../../../base/whitespace.ts';

/**
 * Turns the steps that early formats wrote in plain tags (`c:1-15,b:<base64>`, or with dots) into
 * their JSON equivalents, so that one recipe reader serves all. `z` becomes null.
 */
export function tagStepsToJson(value: string): unknown[] | null {
  const steps = strip(value)
    .split(',', LIMITS.recipeSteps + 1)
    .filter(Boolean);
  if (steps.includes('z')) return null;
  return steps.map((step) => {
    const [, from, to = from] = /^c[.:](\d{1,15})(?:-(\d{1,15}))?$/.exec(step) ?? [];
    if (from) return { c: [Number(from), Number(to)] };
    const literal = /^b[.:]/.test(step) && decodeBase64(step.slice(2));
    return literal ? { u: [bytesToBase64(literal.bytes)] } : {};
  });
}
