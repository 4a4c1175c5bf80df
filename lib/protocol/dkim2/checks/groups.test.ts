import { expect, test } from 'vitest';
import { allOf, anyOf } from './groups.ts';

test.each([
  ['pass', 'pass', 'pass', 'pass'],
  ['pass', 'temperror', 'temperror', 'pass'],
  ['pass', 'fail', 'fail', 'pass'],
  ['pass', 'permerror', 'permerror', 'pass'],
  ['pass', 'unchecked', 'unchecked', 'pass'],
  ['temperror', 'fail', 'fail', 'temperror'],
  ['temperror', 'permerror', 'permerror', 'temperror'],
  ['permerror', 'fail', 'fail', 'fail'],
  ['unchecked', 'fail', 'fail', 'unchecked'],
  ['unchecked', 'temperror', 'temperror', 'temperror'],
])('%s with %s: "," gives %s and "|" gives %s', (a, b, all, any) => {
  expect([allOf([a, b]), allOf([b, a]), anyOf([a, b]), anyOf([b, a])]).toEqual([all, all, any, any]);
});

test('nothing at all is not a pass', () => {
  expect([allOf([]), anyOf([])]).toEqual(['unchecked', 'unchecked']);
});
