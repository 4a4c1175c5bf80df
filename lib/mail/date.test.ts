import { expect, test } from 'vitest';
import { parseTime, receivedTime, timeFault } from './date.ts';
import { parseField } from './message.ts';

const DATE = 'Mon, 21 Sep 2026 14:15:00 +0000';
const OTHER = '1 Jan 2020 00:00:00 +0000';
const timeOf = (value) => receivedTime([parseField(`Received: ${value}`)]);
const utc = (hours, minutes = 0) => Date.UTC(2026, 11, 19, hours, minutes) / 1000;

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
])('the date of %j', (value) =>
  expect(timeOf(value)).toEqual({ seconds: Date.UTC(2026, 8, 21, 14, 15) / 1000, isZoneUnknown: false }),
);

test('a date in a comment alone is no date', () => {
  expect([timeOf(`by a (${DATE})`), receivedTime([])]).toEqual([null, null]);
});

test.each([
  ['19 Dec 2026 17:00', utc(17)],
  ['2026-12-19 17:00:00 UTC', utc(17)],
  ['Sat, 19 Dec 2026 17:00 CET', utc(16)],
  ['19 Dec 2026 17:00 (CET)', utc(16)],
  ['19 Dec 2026 17:00:00 +0100 (CET)', utc(16)],
  ['19 Dec 2026 17:00 +01:00', utc(16)],
  ['19 Dec 2026 17:00 GMT+0100', utc(16)],
  ['19 Dec 2026 17:00 UTC+5:30', utc(11, 30)],
  ['19 Dec 2026 17:00 EST', utc(22)],
  ['2026-12-19T17:00+01', utc(16)],
  ['2026-12-19 17:00 jst', utc(8)],
  ['2026-12-19 17:00:00.25 +0100 CET', utc(16)],
  ['Sat Dec 19 17:00:00 CET 2026', utc(16)],
  ['Sat Dec 19 17:00:00 2026 -0100', utc(18)],
])('the user’s time %j', (text, seconds) => expect(parseTime(text)).toBe(seconds));

test.each(['IST', 'BST', 'Europe/Paris', 'PM', 'PM CET', 'CETX', '+2500', 'UTC or so', '(Berlin)'])(
  'the user’s time is refused with %j after it',
  (zone) => {
    for (const text of [`19 Dec 2026 5:00 ${zone}`, `2026-12-19 05:00 ${zone}`])
      expect([parseTime(text), timeFault(text)]).toEqual([null, expect.stringContaining(`“${zone}” is not known`)]);
  },
);

test.each(['30 Feb 2026 17:00', '2026-13-01', '19 Dec 2026 17:61', '17:00 CET'])('%j is no time', (text) => {
  expect([parseTime(text), timeFault(text)]).toEqual([null, expect.stringContaining('not a date')]);
});

test.each([
  ['CET', utc(16), false],
  ['MET DST', utc(15), false],
  ['+0100 id 7', utc(16), false],
  ['IST', utc(17), true],
  ['(CET)', utc(17), true],
])('a Received date in the zone %j', (zone, seconds, isZoneUnknown) => {
  expect(timeOf(`by a; 19 Dec 2026 17:00 ${zone}`)).toEqual({ seconds, isZoneUnknown });
});
