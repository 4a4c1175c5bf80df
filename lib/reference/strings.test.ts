import { expect, test } from 'vitest';
import { STANDARD_STRINGS } from '../protocol/dkim2/problems.ts';
import { STRING_GROUPS } from './strings.ts';

const strings = STRING_GROUPS.flatMap((group) => group.strings);
const earlierOf = (wanted) => strings.find(({ code }) => code === wanted).earlier;

test('lists every string once, in the standard order', () => {
  expect(strings.map(({ code }) => code)).toEqual(Object.keys(STANDARD_STRINGS));
});

test('gives each earlier wording with its drafts', () => {
  expect(earlierOf('body-mismatch')).toEqual([]);
  expect(earlierOf('mf-d-mismatch')).toEqual([
    { drafts: '-08', message: 'FAIL: DKIM2-Signature i=<x> MAIL FROM and d= do not match' },
    { drafts: '-00 to -07', message: 'PERMERROR: DKIM2-Signature i=<x> MAIL FROM and d= do not match' },
  ]);
});

test('leaves out the drafts that do not make a check', () => {
  const drafts = ['from-not-authentic', 'nd-mismatch', 'expired'].map((code) => earlierOf(code)[0].drafts);
  expect(drafts).toEqual(['-07', '-03 to -07', '-01 to -07']);
});
