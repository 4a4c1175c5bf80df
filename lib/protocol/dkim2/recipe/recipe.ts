import type { Octets } from '../../../base/octets.ts';

export type Step = { path: string } & (
  | { kind: 'copy'; from: number; to: number }
  | { kind: 'literal'; items: Octets[] }
);

/** Steps, or `lost`: the recipe says that the earlier content cannot be rebuilt. */
export type Steps = Step[] | 'lost';

/** Ways of writing a recipe that only some drafts allow. */
export type RecipeForm =
  | 'u-step'
  | 'b-step'
  | 'bare-step'
  | 'string-bounds'
  | 'unordered-ranges'
  | 'truncated'
  | 'null-header'
  | 'null-field'
  | 'empty-part'
  | 'upper-case-key'
  | 'duplicate-key';

export interface RecipeFault {
  code: 'instance-syntax' | 'recipe-json' | 'recipe-step' | 'recipe-too-complex';
  /** Set when a draft that allows this form sees no fault here. */
  form?: RecipeForm;
  /** The fault is in the numbers of a range. The diagnoses then try other ways of counting. */
  ofRange?: true;
  /** `b[0]` or `h.subject[1]`; empty for the whole document. */
  path: string;
  detail: string;
}

/**
 * A recipe, read once and as leniently as any draft reads it. What a stricter draft would refuse is
 * listed in `faults`, so every draft shares the one reading and the revisions built from it.
 */
export interface Recipe {
  /** By lower-case field name. */
  headers: ReadonlyMap<string, Steps> | 'lost';
  /** Null when the body did not change. */
  body: Steps | null;
  faults: RecipeFault[];
  /** The value on the wire, without folds, and its JSON where it has any. */
  encoded: string;
  json: string | null;
}

export const NO_CHANGE: Recipe = { headers: new Map(), body: null, faults: [], encoded: '', json: null };

export const faultsUnder = (recipe: Recipe, allowed: readonly RecipeForm[]): RecipeFault[] =>
  recipe.faults.filter(({ form }) => !form || !allowed.includes(form));

export const isNullRecipe = ({ headers, body }: Recipe): boolean =>
  body === 'lost' || headers === 'lost' || [...headers.values()].includes('lost');

/** The same recipe with each list of steps rewritten. `name` is null for the body. */
export function mapSteps(recipe: Recipe, rewrite: (steps: Step[], name: string | null) => Step[]): Recipe {
  const part = (steps: Steps, name: string | null) => (steps === 'lost' ? steps : rewrite(steps, name));
  const { headers, body } = recipe;
  return {
    ...recipe,
    headers: headers === 'lost' ? headers : new Map([...headers].map(([name, steps]) => [name, part(steps, name)])),
    body: body && part(body, null),
  };
}

/** Its steps and literal lines. */
export function sizeOf({ headers, body }: Recipe): number {
  const steps = [body, ...(headers === 'lost' ? [] : headers.values())].flatMap((list) =>
    Array.isArray(list) ? list : [],
  );
  return steps.reduce((sum, step) => sum + (step.kind === 'literal' ? step.items.length : 1), 0);
}
