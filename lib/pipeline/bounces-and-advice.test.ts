import { describe, expect, test } from 'vitest';
import { bytesToOctets, octetsToBytes } from '../base/octets.ts';
import { addFields, appendLines } from '../lab/edit.ts';
import { author, chain, check, hop, rewritten, rsaKey, TIME, twoHops } from '../testing/chains.ts';

describe('a bounce', () => {
  async function bounce({
    domain = 'list.example',
    type = 'message/rfc822',
    alter = (text) => text,
    to = 'bounce@author.example',
    status = 'message/delivery-status',
    parameter = '',
  } = {}) {
    const returned = await chain([author()]);
    const parts = [
      '\r\nSorry.',
      `Content-Type: ${status}\r\n\r\nAction: failed`,
      `Content-Type: ${type}\r\n\r\n${alter(bytesToOctets(returned.message))}`,
    ];
    const text = `From: daemon@${domain}\r\nContent-Type: multipart/report;${parameter}\r\n boundary="a b"\r\n\r\n--a b\r\n${parts.join('\r\n--a b\r\n')}\r\n--a b--\r\n`;
    const signed = await chain([hop(domain, '', { route: { mailFrom: '<>', rcptTo: [to] } })], octetsToBytes(text));
    return { ...signed, records: { ...returned.records, ...signed.records } };
  }
  const outcome = async (signed) => {
    const { result, bounce } = await check(await signed);
    return [result, bounce.result, bounce.checks.map(({ state }) => state).join(' ')];
  };

  test('has its returned message verified, and its origin checked', async () => {
    expect(await outcome(bounce())).toEqual(['pass', 'pass', 'pass pass pass']);
    expect(await outcome(bounce({ domain: 'other.example' }))).toEqual(['pass', 'pass', 'fail pass pass']);
    expect(await outcome(bounce({ to: 'x@y.example' }))).toEqual(['pass', 'pass', 'pass pass fail']);
    expect(await outcome(bounce({ alter: (text) => text.replace('Hello', 'Jello') }))).toEqual([
      'pass',
      'fail',
      'pass pass pass',
    ]);
    expect(await outcome(bounce({ type: 'text/rfc822-headers', alter: (text) => text.split('\r\n\r\n')[0] }))).toEqual([
      'pass',
      'incomplete',
      'pass pass pass',
    ]);
  });

  test('that is unsound says so beside its own pass', async () => {
    const notices = async (changes) => (await check(await bounce(changes))).notices.map(({ code }) => code);
    expect([await notices(), await notices({ domain: 'other.example' })]).toEqual([[], ['bounce-unsound']]);
  });

  test.each([
    [{ status: 'text/plain' }, 'no message/delivery-status part'],
    [{ status: 'message/feedback-report', parameter: ' report-type="Delivery-Status";' }, 'no message/delivery-status'],
    [{ alter: (text) => `${text}\r\n--a b\r\nContent-Type: message/rfc822\r\n\r\nFrom: x` }, 'several messages'],
  ])('that is not built as one is unsound: %#', async (changes, text) => {
    expect((await check(await bounce(changes))).notices).toContainEqual({
      code: 'bounce-unsound',
      level: 'warning',
      message: expect.stringContaining(text),
    });
  });

  test.each([
    { status: 'message/feedback-report', parameter: ' report-type=feedback-report;' },
    { status: 'message/feedback-report' },
    { status: 'message/disposition-notification' },
    { status: 'text/plain', parameter: ' (report-type=delivery-status) Report-Type = other;' },
  ])('is not seen in another kind of report: %j', async (changes) => {
    expect((await check(await bounce(changes))).bounce).toBeNull();
  });

  test('has no origin to show while the returned signature is in doubt', async () => {
    expect((await outcome(bounce({ alter: (text) => text.replace('i=1;', 'i=1; x=1;') })))[2]).toBe(
      'unchecked unchecked unchecked',
    );
  });

  test('can be opened as a chain of its own, without the bounce’s envelope', async () => {
    const report = await check(await bounce(), { returned: true, mailFrom: '<>' });
    expect([report.result, report.signatures[0].domain]).toEqual(['pass', 'author.example']);
    expect((await check(await twoHops(), { returned: true })).refusal.message).toContain('not a bounce');
  });
});

test('unsigned claims are decoded, and one that differs is pointed out', async () => {
  const tamper = addFields(
    'Authentication-Results: mx.example; spf=pass (dkim2=pass; really);\r\n dkim2 = fail (i=1 a.example pass; FAIL: x \\(y\\)) header.d=a.example header.i=2',
    'X-DKIM2-Info: draft=ietf-dkim-dkim2-spec-11; sw=milter; action=verify=pass (i=1..2 verified); hn=date,\r\n from',
  );
  const { result, claims } = await check(await twoHops({ tamper }));
  expect(result).toBe('pass');
  expect(claims).toMatchObject([
    {
      by: 'mx.example',
      result: 'fail',
      disagreement: 'mx.example recorded fail, where this check gives pass.',
      details: [
        { value: 'i=1 a.example pass; FAIL: x (y)' },
        { name: 'header.d', value: 'a.example' },
        { name: 'header.i', value: '2' },
      ],
    },
    {
      by: 'milter',
      result: 'pass',
      disagreement: null,
      details: expect.arrayContaining([{ name: 'hn', value: 'date,from' }]),
    },
  ]);
});

test('our own result is offered as a field', async () => {
  const field = async (signed) => (await check(signed)).authenticationResults?.replaceAll('\n ', '');
  const signed = await twoHops();
  expect(await field(signed)).toBe(
    'Authentication-Results: dkim2-debugger.invalid; dkim2=pass (i=1 author.example pass, i=2 list.example pass) header.d=author.example',
  );
  expect(await field(await twoHops({ tamper: appendLines('x') }))).toContain(
    'dkim2=fail (i=1 author.example pass, i=2 list.example fail; FAIL: Message-Instance m=2 body hash sha256 mismatch) header.d=author.example header.i=2',
  );
  expect(await field(rewritten(signed, (text) => text.split('\r\n\r\n')[0]))).toBeUndefined();
});

test.each([
  ['missing', (text) => text.replace('i=1;', 'i=3;')],
  ['unreadable', (text) => text.replace('i=1;', 'i=x;')],
  ['there twice', (text) => text.replace('i=2;', 'i=1;')],
])('our field names no header.d when i=1 is %s', async (_, rewrite) => {
  const { authenticationResults } = await check(rewritten(await twoHops(), rewrite));
  expect(authenticationResults).toContain('dkim2=permerror');
  expect(authenticationResults).not.toContain('header.d');
});

test('advice never changes the verdict', async () => {
  const key = await rsaKey('old', 1024);
  const { result, advice } = await check(
    await chain([author({ keys: [[{ ...key, record: `${key.record}; t=y` }]] })]),
    { now: TIME + 13 * 86_400 },
  );
  expect([result, advice.map(({ code }) => code)]).toEqual([
    'pass',
    ['short-rsa-key', 'testing-flag', 'near-expiry', 'one-algorithm', 'no-dkim1'],
  ]);
});
