import { applyPatch } from 'diff';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { alignLines } from './align.ts';
import { sectionLines } from './unified.ts';

const side = (lines) => ({ length: lines.length, line: (index) => lines[index] });
const text = (lines) => lines.map((line) => `${line}\n`).join('');

function unified(was, now) {
  const [before, after] = [side(was), side(now)];
  const diffs = [{ before, after, runs: alignLines(before, after), noun: 'line' }];
  return [...sectionLines({ title: 'Body', diffs }, ['m=1', 'm=2'])].map(({ text }) => text);
}

test('another program can apply the diff of any two texts', () => {
  const lines = fc.array(fc.integer({ min: 0, max: 25 }).map(String), { minLength: 1, maxLength: 60, size: 'max' });
  const edits = fc.array(fc.tuple(fc.nat(60), fc.nat(3), fc.subarray(['1', '2', 'x'])), { maxLength: 5 });
  fc.assert(
    fc.property(lines, edits, (was, splices) => {
      const now = splices.reduce((all, [at, removed, added]) => all.toSpliced(at, removed, ...added), was);
      expect(applyPatch(text(was), text(unified(was, now)))).toBe(text(now));
    }),
    { seed: 1, numRuns: 500 },
  );
});

test('a hunk has three lines of context, keeps tabs and escapes other controls', () => {
  expect(unified([...'abcdefghi'], [...'abcd', '\tE\x1b[2J\r', ...'fghi'])).toEqual([
    '--- m=1 Body',
    '+++ m=2 Body',
    '@@ -2,7 +2,7 @@',
    ...[' b', ' c', ' d', '-e', '+\tE\\x1B[2J\\r', ' f', ' g', ' h'],
  ]);
});
