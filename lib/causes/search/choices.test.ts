import fc from 'fast-check';
import { expect, test } from 'vitest';
import { seeded } from '../../testing/seeds.ts';
import { anyOf, flatMap, product, ranked, withRepeatsLast } from './choices.ts';

function all(choices) {
  const found = [];
  for (let rank = 0; choices(rank); rank++) found.push({ cost: choices(rank).cost, value: choices(rank).build() });
  return found;
}

const costLists = fc.array(fc.array(fc.nat(9), { minLength: 1, maxLength: 4 }), { maxLength: 4 });
const listOf = (costs) => ranked(costs.map((cost, value) => ({ cost, value })));
const ascending = (costs) => costs.toSorted((a, b) => a - b);

test('a product gives every combination once, cheapest first', () => {
  const property = fc.property(costLists, (lists) => {
    const found = all(product(lists.map(listOf)));
    const sums = lists.reduce(
      (totals, costs) => totals.flatMap((sum) => costs.map((cost) => sum + cost - Math.min(...costs))),
      [0],
    );
    expect(found.map(({ cost }) => cost)).toEqual(ascending(sums));
    expect(new Set(found.map(({ value }) => `${value}`)).size).toBe(sums.length);
  });
  fc.assert(property, seeded(200));
});

test('flatMap adds the costs of both steps', () => {
  const steps = flatMap(listOf([0, 3]), (outer) =>
    ranked([0, 2, 4].map((cost) => ({ cost, value: `${outer}+${cost}` }))),
  );
  expect(all(steps).map(({ cost, value }) => `${cost}: ${value}`)).toEqual([
    '0: 0+0',
    '2: 0+2',
    '3: 1+0',
    '4: 0+4',
    '5: 1+2',
    '7: 1+4',
  ]);
});

test('a list is not made before the search reaches its cost', () => {
  const made = [];
  const list = (cost) => ({ cost, value: () => made.push(cost) && listOf([0, 1]) });
  anyOf([list(0), list(5)])(1);
  expect(made).toEqual([0]);
});

test('a choice with the outcome of a cheaper one goes last', () => {
  const choices = withRepeatsLast(listOf([0, 1, 2]), (value) => `${value < 2}`, 5);
  expect(all(choices)).toEqual([
    { cost: 0, value: 0 },
    { cost: 2, value: 2 },
    { cost: 6, value: 1 },
  ]);
});
