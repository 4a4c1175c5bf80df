import { expect, test } from 'vitest';
import { jsonToRecipe } from './read.ts';
import { faultsUnder, isNullRecipe, mapSteps, NO_CHANGE, sizeOf } from './recipe.ts';

const read = (value) => jsonToRecipe(JSON.stringify(value), '');
const STEPS = [{ c: [1, 9] }, { d: ['a', 'b'] }];

test.each([
  [{ h: { to: STEPS, cc: STEPS }, b: STEPS }, false, 9],
  [{ h: { to: STEPS } }, false, 3],
  [{ h: { to: STEPS }, b: null }, true, 3],
  [{ h: null, b: STEPS }, true, 3],
  [{ h: { to: STEPS, cc: null } }, true, 3],
])('%j is a null recipe: %s, of size %i', (value, isNull, size) => {
  expect([isNullRecipe(read(value)), sizeOf(read(value))]).toEqual([isNull, size]);
});

test('a draft sees the faults whose form it does not allow', () => {
  const recipe = read({ h: null, b: [{ u: ['YQ=='] }, {}] });
  expect(faultsUnder(recipe, ['u-step']).map(({ path }) => path)).toEqual(['h', 'b[1]']);
  expect(NO_CHANGE).toEqual({ headers: new Map(), body: null, faults: [], encoded: '', json: null });
});

test('steps are rewritten list by list, and what is lost or unchanged stays so', () => {
  const mapped = (value) => mapSteps(read(value), (steps, name) => [name, steps.length]);
  expect(mapped({ h: { to: STEPS, cc: null }, b: [] })).toMatchObject({
    headers: new Map([
      ['to', ['to', 2]],
      ['cc', 'lost'],
    ]),
    body: [null, 0],
  });
  expect(mapped({ h: null })).toMatchObject({ headers: 'lost', body: null });
});
