import { expect, test } from 'vitest';
import { receivedTime } from './date.ts';
import { parseField } from './message.ts';

const DATE = 'Mon, 21 Sep 2026 14:15:00 +0000';
const OTHER = '1 Jan 2020 00:00:00 +0000';
const timeOf = (value) => receivedTime([parseField(`Received: ${value}`)]);

test.each([
  `by a; ${DATE} (queue; id 7)`,
  `by a; ${DATE} (a (b; ${OTHER}) \\); ${OTHER})`,
  `by a (up since; ${OTHER}); (was ${OTHER}) ${DATE}`,
  'by a; Mon, 21 (day) Sep 2026\r\n\t16:15:00 (local) +0200',
  `by a for <"b(c;"@d.example>; ${DATE} (e; ${OTHER})`,
  `from a (never closed; ${DATE}`,
  `by a; ${DATE} (never; closed`,
  `by a; ${OTHER}; ${DATE}; id 7`,
  `by a ${DATE}`,
])('the date of %j', (value) => expect(timeOf(value)).toBe(Date.UTC(2026, 8, 21, 14, 15) / 1000));

test('a date in a comment alone is no date', () => {
  expect([timeOf(`by a (${DATE})`), receivedTime([])]).toEqual([null, null]);
});
