import { describe, expect, test } from 'vitest';
import { reportToText } from '../../report/text.ts';
import { reasons } from '../../report/verdict-reasons.ts';
import { dkim2Fields, examine, instanceTags, RSA_RECORD, signatureFor } from '../../testing/literal-signer.ts';

const NAME = 'r._domainkey.author.example';
const MAIL = 'From: ann@author.example\r\n\r\nHi\r\n';
const [start, end] = [RSA_RECORD.slice(0, 255), RSA_RECORD.slice(255)];

describe.each([
  ['DKIM2', dkim2Fields([instanceTags(1, 'from:ann@author.example\r\n', 'Hi\r\n')], 'r:rsa-sha256') + MAIL],
  ['DKIM1', signatureFor(MAIL, 'relaxed') + MAIL],
])('for %s', (_, message) => {
  test.each([
    [['key-zone-syntax'], { [NAME]: `"${RSA_RECORD}"` }],
    [['key-zone-syntax'], { [NAME]: `( "${start}" "${end}" )` }],
    [['key-zone-syntax'], { [NAME]: RSA_RECORD.replaceAll(';', '\\;') }],
    [['key-split-records'], { [NAME]: [end, start] }],
    [['key-zone-syntax', 'key-split-records'], { [NAME]: [`"${start}"`, `"${end}"`] }],
    [['key-name-doubled'], { [NAME]: [], [`${NAME}.author.example`]: RSA_RECORD }],
  ])('%s is proved, with the record to publish', async (expected, records) => {
    const { codes, report } = await examine(message, {}, records);
    expect(codes).toEqual(expected);
    expect(report.diagnoses[0].record).toEqual({ name: NAME, text: RSA_RECORD });
    expect(report.dkim1[0]?.result ?? report.result).toBe('permerror');
  });

  test('the names at which a missing key was sought in vain are not listed as keys', async () => {
    const { report } = await examine(message, {}, { [NAME]: [] });
    expect(report.keys.map(({ name }) => name)).toEqual([NAME]);
  });

  test('a key that is cut short says so itself', async () => {
    const { report } = await examine(message, {}, { [NAME]: start });
    expect(report.diagnoses[0].explanation).toContain('says that it has 294 octets, and only 177 are published');
  });

  test('mending another key proves nothing', async () => {
    const other = RSA_RECORD.replace(/(.{200})./, (all, before) => before + (all.endsWith('A') ? 'B' : 'A'));
    expect((await examine(message, {}, { [NAME]: `"${other}"` })).codes).toEqual([]);
  });

  test('the text report shows a wildcard’s SPF record, with a hint', async () => {
    const { codes, report } = await examine(message, {}, { [NAME]: 'v=spf1 mx -all' });
    expect(codes).toEqual([]);
    expect(reportToText(report)).toMatch(/TXT: v=spf1 mx -all\n +Hint: This is an SPF record/);
    expect(reasons(report, false)).toContainEqual({ lead: 'Hint', text: expect.stringContaining('an SPF record') });
  });
});

test('the search goes on under a mended key', async () => {
  const { codes } = await examine(
    `${signatureFor(`Subject: Hi\r\n${MAIL}`, 'relaxed')}Subject: [x] Hi\r\n${MAIL}`,
    {},
    { [NAME]: `"${RSA_RECORD}"` },
  );
  expect(codes).toEqual(['key-zone-syntax', 'header-subject-tagged']);
});
