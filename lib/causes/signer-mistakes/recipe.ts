// Wrong ways to write a recipe, each with a function that corrects it.
import { memo } from '../../base/memo.ts';
import { lowerAscii } from '../../base/octets.ts';
import { type Field, fieldsBottomUp } from '../../mail/message.ts';
import {
  mapSteps,
  type Recipe,
  type RecipeFault,
  type RecipeForm,
  type Step,
} from '../../protocol/dkim2/recipe/recipe.ts';
import type { MistakeCode } from '../catalogue/catalogue.ts';

interface RecipeMistake {
  code: MistakeCode;
  /** Completes "The hash matches if ...". */
  condition: string;
  /** The recipe as its writer meant it. `fields` are those it applies to. */
  reread(recipe: Recipe, fields: readonly Field[]): Recipe;
}

const withoutFaults = (recipe: Recipe, isExcused: (fault: RecipeFault) => boolean | undefined): Recipe => ({
  ...recipe,
  faults: recipe.faults.filter((fault) => !isExcused(fault)),
});

const acceptForms = (recipe: Recipe, forms: RecipeForm[]): Recipe =>
  withoutFaults(recipe, ({ form }) => form && forms.includes(form));

function shiftRanges(recipe: Recipe, fromBy: number, toBy: number): Recipe {
  const shift = (step: Step): Step =>
    step.kind === 'copy' ? { ...step, from: step.from + fromBy, to: step.to + toBy } : step;
  const lenient = withoutFaults(recipe, ({ ofRange }) => ofRange);
  return mapSteps(lenient, (steps) => steps.map(shift));
}

const byName = memo(fieldsBottomUp);

function mirrorStep(step: Step, fieldCount: number, isReversed: boolean): Step {
  if (step.kind === 'copy') return { ...step, from: fieldCount + 1 - step.to, to: fieldCount + 1 - step.from };
  return isReversed ? { ...step, items: step.items.toReversed() } : step;
}

/** `isReversed` says that the writer also listed the steps from the top. Some do and some do not, so both are tried. */
function countFromTop(recipe: Recipe, fields: readonly Field[], isReversed: boolean): Recipe {
  const lenient = isReversed ? recipe : withoutFaults(recipe, ({ ofRange, path }) => ofRange && path.startsWith('h'));
  return mapSteps(lenient, (steps, name) => {
    if (name === null) return steps;
    const fieldCount = byName(fields).get(name)?.length ?? 0;
    const mirrored = steps.map((step) => mirrorStep(step, fieldCount, isReversed));
    return isReversed ? mirrored.reverse() : mirrored;
  });
}

function withoutName(step: Step, name: string | null): Step {
  if (name === null || step.kind !== 'literal') return step;
  const prefix = `${name}:`;
  const hasPrefix = (item: string) => lowerAscii(item.slice(0, prefix.length)) === prefix;
  return { ...step, items: step.items.map((item) => (hasPrefix(item) ? item.slice(prefix.length) : item)) };
}

const withoutNames = (recipe: Recipe): Recipe =>
  mapSteps(recipe, (steps, name) => steps.map((step) => withoutName(step, name)));

export const RECIPE_MISTAKES: RecipeMistake[] = [
  {
    code: 'recipe-string-bounds',
    condition: 'bounds such as "2" are read as numbers',
    reread: (recipe) => acceptForms(recipe, ['string-bounds']),
  },
  {
    code: 'recipe-retired-step',
    condition: 'its retired steps are read as "c", "d" and "u"',
    reread: (recipe) => acceptForms(recipe, ['b-step', 'bare-step']),
  },
  { code: 'recipe-zero-based', condition: 'its ranges count from 0', reread: (recipe) => shiftRanges(recipe, 1, 1) },
  {
    code: 'recipe-end-exclusive',
    condition: 'its ranges exclude their end',
    reread: (recipe) => shiftRanges(recipe, 0, -1),
  },
  {
    code: 'recipe-zero-based',
    condition: 'its ranges count from 0 and exclude their end',
    reread: (recipe) => shiftRanges(recipe, 1, 0),
  },
  {
    code: 'recipe-fields-top-down',
    condition: 'fields of one name count from the top',
    reread: (recipe, fields) => countFromTop(recipe, fields, true),
  },
  {
    code: 'recipe-fields-top-down',
    condition: 'fields of one name count from the top',
    reread: (recipe, fields) => countFromTop(recipe, fields, false),
  },
  { code: 'recipe-literal-has-name', condition: 'its literals lose their leading field name', reread: withoutNames },
];
