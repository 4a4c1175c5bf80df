import { expect, test } from 'vitest';
import { count, numberRanges } from './words.ts';

test.each([
  [[1, 2, 3, 4, 5, 6, 7], 'm=1 to m=7'],
  [[1, 2], 'm=1 and m=2'],
  [[0, 1, 2, 5, 8, 9, 10], 'm=0 to m=2, m=5 and m=8 to m=10'],
])('%j is written %s', (numbers, text) => {
  expect(numberRanges('m', numbers)).toBe(text);
});

test.each([0, 2, 999, 1000, 65_536, 104_857_600])('%i is written as in American English', (n) => {
  expect(count(n, 'octet')).toBe(`${n.toLocaleString('en-US')} octets`);
});
