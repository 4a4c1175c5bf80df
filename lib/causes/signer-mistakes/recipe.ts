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

const forgiving = (recipe: Recipe, forgiven: (fault: RecipeFault) => boolean | undefined): Recipe => ({
  ...recipe,
  faults: recipe.faults.filter((fault) => !forgiven(fault)),
});

const accepting =
  (...forms: RecipeForm[]) =>
  (recipe: Recipe) =>
    forgiving(recipe, ({ form }) => form && forms.includes(form));

const shifting = (fromBy: number, toBy: number) => (recipe: Recipe) =>
  mapSteps(
    forgiving(recipe, ({ ofRange }) => ofRange),
    (steps) =>
      steps.map((step) => (step.kind === 'copy' ? { ...step, from: step.from + fromBy, to: step.to + toBy } : step)),
  );

const byName = memo(fieldsBottomUp);

/** Whether the steps were also written top-down depends on the implementation, so both are tried. */
const countingFromTop = (reversed: boolean) => (recipe: Recipe, fields: readonly Field[]) =>
  mapSteps(
    reversed ? recipe : forgiving(recipe, ({ ofRange, path }) => ofRange && path.startsWith('h')),
    (steps, name) => {
      if (name === null) return steps;
      const past = (byName(fields).get(name)?.length ?? 0) + 1;
      const mirrored = steps.map((step): Step => {
        if (step.kind === 'copy') return { ...step, from: past - step.to, to: past - step.from };
        return reversed ? { ...step, items: step.items.toReversed() } : step;
      });
      return reversed ? mirrored.reverse() : mirrored;
    },
  );

const withoutNames = (recipe: Recipe) =>
  mapSteps(recipe, (steps, name) => {
    const unnamed = (item: string) =>
      lowerAscii(item.slice(0, `${name}:`.length)) === `${name}:` ? item.slice(`${name}:`.length) : item;
    return steps.map((step) =>
      name !== null && step.kind === 'literal' ? { ...step, items: step.items.map(unnamed) } : step,
    );
  });

export const RECIPE_MISTAKES: RecipeMistake[] = [
  {
    code: 'recipe-string-bounds',
    condition: 'bounds such as "2" are read as numbers',
    reread: accepting('string-bounds'),
  },
  {
    code: 'recipe-retired-step',
    condition: 'its retired steps are read as "c", "d" and "u"',
    reread: accepting('b-step', 'bare-step'),
  },
  { code: 'recipe-zero-based', condition: 'its ranges count from 0', reread: shifting(1, 1) },
  { code: 'recipe-end-exclusive', condition: 'its ranges exclude their end', reread: shifting(0, -1) },
  { code: 'recipe-zero-based', condition: 'its ranges count from 0 and exclude their end', reread: shifting(1, 0) },
  { code: 'recipe-fields-top-down', condition: 'fields of one name count from the top', reread: countingFromTop(true) },
  {
    code: 'recipe-fields-top-down',
    condition: 'fields of one name count from the top',
    reread: countingFromTop(false),
  },
  { code: 'recipe-literal-has-name', condition: 'its literals lose their leading field name', reread: withoutNames },
];
