import { expect, test } from 'vitest';
import { datedFileName } from './file-name.ts';

const TIME = Date.UTC(2026, 11, 18, 9, 5, 7) / 1000;

test.each([
  ['inbox', 'inbox-2026-12-18-090507.eml'],
  ['Re: [team] Café?', 'Re-team-Café-2026-12-18-090507.eml'],
  ['../..\\a\u202e.exe\0', 'a-exe-2026-12-18-090507.eml'],
  ['???', '2026-12-18-090507.eml'],
  [`${'x'.repeat(39)} and more`, `${'x'.repeat(39)}-2026-12-18-090507.eml`],
])('%j is saved as %s', (title, name) => expect(datedFileName(title, TIME, '.eml')).toBe(name));

test('a tag follows the time', () => {
  expect(datedFileName('Lunch', TIME, '.eml', 'M1/2')).toBe('Lunch-2026-12-18-090507-M1-2.eml');
});
