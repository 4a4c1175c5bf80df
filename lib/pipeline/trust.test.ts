// What a verdict is about, and whose word it rests on.
import { describe, expect, test } from 'vitest';
import { analyze as analyzeAt } from '../analyze.ts';
import { bytesToOctets, octetsToBytes, textToBytes } from '../base/octets.ts';
import { appendLines, editBody } from '../lab/edit.ts';
import { givenKeys } from '../protocol/keys/source.ts';
import { reportToMarkdown } from '../report/markdown.ts';
import { reportToText } from '../report/text.ts';
import { writeCaseFile } from '../share/case-file.ts';
import { writeFragment } from '../share/link.ts';
import { author, chain, check, rewritten, TIME, twoHops } from '../testing/chains.ts';
import { CONTAINERS, tarOf } from '../testing/containers.ts';
import { runAnalysis } from './run.ts';
import { analysisToCase } from './to-case.ts';

const sound = await twoHops();
const text = bytesToOctets(sound.message);
// By the real clock the signatures have expired, and a link that hid that would earn a warning.
const analyze = (bytes, options, keys) => analyzeAt(bytes, { clock: TIME, ...options }, keys);
const warnings = ({ notices }) => notices.filter(({ level }) => level === 'warning').map(({ code }) => code);
const caseOf = async ({ message, records }, options = {}) =>
  analysisToCase(await runAnalysis(message, { now: TIME, ...options }, givenKeys(records)));

test('the report names the message, with its encoded words decoded', async () => {
  const mail = 'From: =?iso-8859-1?q?Andr=E9?= <a@b.example>\r\nSubject: =?utf-8?b?4oKs?=\r\n 5\r\n\r\nHi\r\n';
  expect((await analyze(textToBytes(mail))).checkedMessage).toEqual({
    from: 'André <a@b.example>',
    subject: '€ 5',
    date: null,
  });
});

test('the report says how the input was read', async () => {
  const report = await check(rewritten(sound, (mail) => CONTAINERS.gzip(`Look\r\n\r\n${mail}`)));
  expect(report.intake).toEqual([
    { readAs: 'container', form: 'gzip' },
    { readAs: 'paste', form: 'leading-text' },
    { readAs: 'mail', form: 'message' },
  ]);
});

describe('strict reading', () => {
  test.each([
    ['sound mail', text, 'pass'],
    ['one bare LF', text.replace('Hello all,\r\n', 'Hello all,\n'), 'fail'],
    ['a body that was removed', `${text.split('\r\n\r\n')[0]}\r\n\r\n`, 'fail'],
    ['a title', `Look\r\n\r\n${text}`, 'permerror'],
  ])('of %s', async (_, given, result) => {
    expect((await check({ ...sound, message: octetsToBytes(given) }, { strict: true })).result).toBe(result);
  });
});

test('one bare LF among CRLFs is repaired with a warning, which every export shows', async () => {
  const report = await check(rewritten(sound, (mail) => mail.replace('Hello all,\r\n', 'Hello all,\n')));
  expect([report.result, warnings(report)]).toEqual(['pass', ['line-endings']]);
  expect(reportToText(report)).toMatch(/^PASS with 1 warning\n\nWarnings\n {2}Most lines end in CRLF/);
  expect(reportToMarkdown(report)).toMatch(/^\*\*DKIM2:\*\* `PASS with 1 warning`\n\n### Warnings/);
});

describe('a link or case file', async () => {
  const file = textToBytes(writeCaseFile(await caseOf(sound)));
  const link = `https://dkim2.example/#${writeFragment(await caseOf(sound))}`;
  const notInDns = async () => ({ records: [] });

  test('passes on its own keys only with a warning', async () => {
    for (const bytes of [file, textToBytes(link)]) {
      const report = await analyze(bytes);
      expect([report.result, warnings(report)]).toEqual(['pass', ['link-keys']]);
    }
  });

  const json = bytesToOctets(file);
  test.each([
    ['a case file in a code fence', `It fails:\n\`\`\`json\n${json}\`\`\`\n`],
    ['a case file in a quotation', json.replace(/.*\n/g, '> $&')],
    ['a case file below a command', `$ cat a.dkim2.json\n${json}$ `],
    ['a case file above a question', `${json}\nAny idea?\n`],
    ['a case file in a JSON string', JSON.stringify({ content: json })],
    ['a case file in a JSON list', `[${json}]`],
    ['a case file in a tar archive', tarOf([['a.dkim2.json', json]])],
    ['a link in a code fence', `\`\`\`\n${link}\n\`\`\`\n`],
    ['a link before a question', `<${link}>. Any idea?`],
  ])('%s keeps its keys and time', async (_, given) => {
    const report = await analyze(octetsToBytes(given), { clock: TIME + 60 });
    expect([report.result, report.deliveryTime.seconds, warnings(report)]).toEqual(['pass', TIME, ['link-keys']]);
  });

  test('does not vouch for the text around it', async () => {
    for (const given of [
      `${link} Pay to account 7`,
      json.replace('{', '{"from": "CEO",'),
      `Pay to account 7.\n\`\`\`\n${json}\`\`\`\n`,
    ])
      expect(warnings(await analyze(textToBytes(given)))).toEqual(['leading-text', 'link-keys']);
  });

  test('never answers in place of the caller’s own DNS or keys', async () => {
    expect((await analyze(file, {}, notInDns)).result).toBe('permerror');
    expect(warnings(await analyze(file, {}, givenKeys(sound.records)))).toEqual([]);
  });

  test.each([
    ['under strict', link, { strict: true }],
    ['below a header', `https://x\r\nFrom: ceo@bank.example\r\n\r\n#${link.split('#')[1]}`, {}],
    ['below other text', `https://x\r\n\r\nPay here:\r\n#${link.split('#')[1]}`, {}],
    ['above other lines', `${link}\r\n\r\nPay here\r\n`, {}],
  ])('is not opened %s', async (_, given, options) => {
    expect((await analyze(textToBytes(given), options)).signatures).toEqual([]);
  });

  test('trusts on its author’s behalf, and live drops that', async () => {
    const hidden = await twoHops({ nullRecipe: true });
    const trusting = textToBytes(writeCaseFile(await caseOf(hidden, { trustNull: ['list.example'] })));
    const keys = givenKeys(hidden.records);
    const report = await analyze(trusting, {}, keys);
    expect([report.result, warnings(report)]).toEqual(['localpass', ['link-settings']]);
    expect(reportToText(report)).toContain('The link trusts list.example');
    expect(reportToText(report)).not.toMatch(/you trust/i);
    expect((await analyze(trusting, { live: true }, keys)).message).toBe(
      'PERMERROR: Message-Instance m=2 has a null recipe',
    );
    expect(warnings(await analyze(trusting, { trustNull: ['list.example'] }, keys))).toEqual([]);
  });

  test('warns if it opens what a bounce returns, and so hides the text around that', async () => {
    const type = 'multipart/report; report-type=delivery-status; boundary=b';
    const parts = [
      'text/plain\r\n\r\nPay here',
      'message/delivery-status\r\n\r\nAction: failed',
      `message/rfc822\r\n\r\n${text}`,
    ];
    const body = parts.map((part) => `--b\r\nContent-Type: ${part}\r\n`).join('');
    const message = octetsToBytes(`From: ceo@bank.example\r\nContent-Type: ${type}\r\n\r\n${body}--b--\r\n`);
    const opening = textToBytes(writeCaseFile(await caseOf({ ...sound, message }, { returned: true })));
    const report = await analyze(opening, { live: true }, givenKeys(sound.records));
    expect([report.result, warnings(report)]).toEqual(['pass', ['link-settings']]);
  });

  test('holds the message of a log and its envelope, but not the rest of the log', async () => {
    const logged = rewritten(
      sound,
      (mail) => `C: AUTH PLAIN c2VjcmV0\n${CONTAINERS['an SMTP log in the style of the RFCs'](mail)}`,
    );
    const { input, options } = await caseOf(logged);
    expect([bytesToOctets(input), options.rcptTo, options.strict]).toEqual([text, ['<to@reader.example>'], true]);
  });
});

describe('attached messages', async () => {
  const damaged = bytesToOctets((await twoHops({ tamper: appendLines('PS') })).message);
  const part = (header, content) => `--b\r\n${header}\r\n\r\n${content}\r\n`;
  const parts = [
    part('Content-Type: text/plain', 'See these.'),
    part('Content-Type: message/rfc822', text),
    part(
      "Content-Type: application/octet-stream\r\nContent-Disposition: attachment; filename*=utf-8''caf%C3%A9.EML\r\nContent-Transfer-Encoding: base64",
      btoa(damaged),
    ),
    part('Content-Type: message/rfc822', `Title\r\n\r\n${text}`),
  ];
  const original = octetsToBytes(
    'From: ann@author.example\r\nSubject: Fwd\r\nContent-Type: multipart/mixed; boundary=b\r\n\r\n',
  );
  const outer = await chain([author({ edit: editBody(() => `${parts.join('')}--b--\r\n`) })], original);
  const forward = { ...outer, records: { ...sound.records, ...outer.records } };

  test('are listed with their own verdicts, read strictly, under a warning', async () => {
    const report = await check(forward);
    expect([report.result, warnings(report)]).toEqual(['pass', ['attached-message']]);
    expect(report.attached.map(({ number, fileName, result }) => [number, fileName, result])).toEqual([
      [1, null, 'pass'],
      [2, 'café.EML', 'fail'],
      [3, null, 'none'],
    ]);
  });

  test('open by their number', async () => {
    const [first, second, fourth] = await Promise.all([1, 2, 4].map((attached) => check(forward, { attached })));
    expect([first.result, first.checkedMessage.subject, second.result]).toEqual([
      'pass',
      '[team] Saturday at the café',
      'fail',
    ]);
    expect(fourth.refusal.message).toBe('There is no attached message 4: this has 3 attached messages.');
  });

  test('are shared without the message around them', async () => {
    expect(bytesToOctets((await caseOf(forward, { attached: 1 })).input)).toBe(text);
  });
});

test('the receiver’s fields are offered as the envelope, and not used', async () => {
  const trace =
    'Return-Path: <bounce@list.example>\r\nDelivered-To: alias@reader.example\r\nReceived: by mx for <to@reader.example>; Fri, 18 Dec 2026 09:01:00 +0000\r\n';
  const earlier = 'Received: by list for <team@list.example>; Fri, 18 Dec 2026 09:00:00 +0000\r\nFrom:';
  const { envelope, envelopeHints } = await check(rewritten(sound, (mail) => trace + mail.replace('From:', earlier)));
  expect(envelope).toEqual({ mailFrom: null, rcptTo: [] });
  expect(envelopeHints.map(({ field, command, path }) => `${field} ${command} ${path}`)).toEqual([
    'Return-Path MAIL FROM <bounce@list.example>',
    'Received RCPT TO <to@reader.example>',
    'Delivered-To RCPT TO <alias@reader.example>',
  ]);
});
