import { expect, test } from 'vitest';
import { jsonToRecipe } from '../dkim2/recipe/read.ts';
import { describeRecipe } from './recipe.ts';

test.each([
  [6, '“1”, “2”, “3”, “4”, “5” and “6”'],
  [7, '“1”, “2”, “3”, “4”, “5”, “6” and 1 more'],
  [10, '“1”, “2”, “3”, “4”, “5”, “6” and 4 more'],
])('a step that restores %i fields counts them all', (length, values) => {
  const d = Array.from({ length }, (_, index) => `${index + 1}`);
  const recipe = jsonToRecipe(JSON.stringify({ h: { comments: [{ d }] } }), '');
  expect(describeRecipe(recipe).steps[0].sentence).toBe(`Comments: restore ${values}`);
});
