import { describe, expect, test } from 'vitest';
import { analyze } from '../analyze.ts';
import { bytesToOctets, octetsToBytes, textToBytes } from '../base/octets.ts';
import { givenKeys } from '../protocol/keys/source.ts';
import { reportToText } from '../report/text.ts';
import { writeCaseFile } from '../share/case-file.ts';
import { TIME, twoHops } from '../testing/chains.ts';
import { dkim1Field, RECORDS } from '../testing/literal-signer.ts';
import { runAnalysis } from './run.ts';
import { analysisToCase } from './to-case.ts';

const signed = await twoHops();
const sound = bytesToOctets(signed.message);
const keys = givenKeys(signed.records);
const FROM = 'From: ann@author.example\r\n';
const DAY = 86_400;
// The message was signed on 18 December 2026 at 09:00, and has no Received field.
const LATER = { clock: TIME + 100 * DAY };
const given = (text, options) => analyze(octetsToBytes(text), { ...LATER, ...options }, keys);
const warnings = ({ notices }) => notices.filter(({ level }) => level === 'warning').map(({ code }) => code);
const received = (date) => `Received: by mx; ${date}\r\n${sound}`;
const inMbox = (date, text = sound) => `From - ${date}\r\n${text.replace(/^From /gm, '>From ')}`;

describe('without a Received field', () => {
  test.each(['Fri Dec 18 09:01:00 2026', 'Fri Dec 18 10:01:00 +0100 2026'])(
    'an mbox gives the time %s, and the report says so',
    async (date) => {
      const report = await given(inMbox(date));
      expect([report.result, report.deliveryTime, warnings(report)]).toEqual([
        'pass',
        { seconds: TIME + 60, source: 'mbox' },
        [],
      ]);
      expect(report.notices.at(-1).message).toContain('from the mbox’s “From ” line, since no Received field gives it');
      expect(reportToText(report)).toContain('Delivery time: 2026-12-18 09:01:00 UTC (from the mbox');
    },
  );

  test('JMAP’s receivedAt beside the message gives the time', async () => {
    const { result, deliveryTime } = await given(
      JSON.stringify({ receivedAt: '2026-12-18T09:01:00Z', raw: btoa(sound) }),
    );
    expect([result, deliveryTime]).toEqual(['pass', { seconds: TIME + 60, source: 'jmap' }]);
  });

  test.each(['Thu Jan  1 00:00:00 1970', 'Mon Sep 17 00:00:00 2001'])('the fixed date %s is not used', async (date) => {
    expect((await given(inMbox(date))).deliveryTime.source).toBe('clock');
  });

  test('a link keeps the time of the mbox', async () => {
    const analysis = await runAnalysis(octetsToBytes(inMbox('Fri Dec 18 09:01:00 2026')), LATER, keys);
    expect(analysisToCase(analysis).options.now).toBe(TIME + 60);
  });
});

test('a Received field wins over the mbox, and the user over both', async () => {
  const text = inMbox('Fri Dec 18 09:01:00 2026', received('18 Jun 2027 09:00 +0000'));
  expect((await given(text)).message).toContain('expired');
  expect((await given(text, { now: TIME })).result).toBe('pass');
});

test.each([
  ['18 Dec 2026 17:00 IST', 'pass', ['info']],
  ['1 Jan 2027 08:00 IST', 'pass', ['info', 'warning']],
  ['1 Jan 2027 12:00 IST', 'fail', ['info', 'warning']],
  ['1 Jan 2027 09:30 CET', 'pass', []],
])('a zone that is not known is a warning only if the result depends on it: %s', async (date, result, levels) => {
  const report = await given(received(date));
  expect([report.result, report.notices.map(({ code, level }) => `${code} ${level}`)]).toEqual([
    result,
    levels.map((level) => `delivery-time ${level}`),
  ]);
});

describe('a link’s time', () => {
  const caseFile = (text, options) => writeCaseFile({ input: octetsToBytes(text), options, keys: {}, view: {} });
  const [late, prompt] = [received('18 Jun 2027 09:00 +0000'), received('18 Dec 2026 09:01 +0000')];

  test.each([
    ['hides that the mail came late', late, { now: TIME }, 'pass', 'Received field), the result is fail'],
    ['stands in for the clock', sound, { now: TIME }, 'pass', 'clock), the result is fail'],
    ['is a clock of its own', sound, { clock: TIME }, 'pass', 'clock), the result is fail'],
    ['makes sound mail fail', prompt, { now: TIME + 20 * DAY }, 'fail', 'the result is pass'],
    ['is one minute short of expiry', received('1 Jan 2027 09:01 +0000'), { now: TIME + 14 * DAY }, 'pass', 'is fail'],
  ])('earns a warning if it %s', async (_, text, options, result, words) => {
    for (const live of [false, true]) {
      const report = await given(caseFile(text, options), { live });
      expect([report.result, warnings(report)]).toEqual([result, ['link-settings']]);
      expect(report.notices.at(-1).message).toContain(words);
    }
  });

  test('earns a warning if it hides that a DKIM1 signature has expired', async () => {
    const signature = dkim1Field(`h=from; x=${TIME + DAY}`, 'Hi\r\n', (value) => `${FROM}DKIM-Signature: ${value}`);
    const file = textToBytes(caseFile(`${signature}${FROM}\r\nHi\r\n`, { now: TIME }));
    const report = await analyze(file, LATER, givenKeys(RECORDS));
    expect([report.dkim1[0].result, report.notices.at(-1).message]).toEqual([
      'pass',
      expect.stringContaining('the DKIM1 result for author.example is fail'),
    ]);
  });

  test('earns a warning on an attached message whose expiry it hides', async () => {
    const outer = (attached) => `${FROM}Content-Type: message/rfc822\r\n\r\n${attached}`;
    const listed = async (attached, options) =>
      (await given(caseFile(outer(attached), { now: TIME }), options)).attached;
    const warning = { code: 'link-settings', message: expect.stringContaining('the result is fail') };
    expect(await listed(late)).toMatchObject([{ result: 'pass', warnings: [warning] }]);
    expect(await listed(prompt)).toMatchObject([{ result: 'pass', warnings: [] }]);
    expect(await listed(late, { now: TIME })).toMatchObject([{ result: 'pass', warnings: [] }]);
  });

  test('earns none if it changes nothing, or if the user gives the time', async () => {
    expect(warnings(await given(caseFile(prompt, { now: TIME + 5 * DAY })))).toEqual([]);
    expect(warnings(await given(caseFile(late, { now: TIME }), { now: TIME }))).toEqual([]);
  });
});
