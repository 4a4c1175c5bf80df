import { expect, test } from 'vitest';
import { analyze } from '../analyze.ts';
import { givenKeys } from '../protocol/keys/source.ts';
import { NOW, octets, RECORDS, signatureFor } from '../testing/literal-signer.ts';
import { reportToMarkdown } from './markdown.ts';
import { otherFailuresNote } from './other-failures.ts';
import { reportToText } from './text.ts';

const SENT = 'From: ann@author.example\r\nSubject: Hi\r\n\r\nOne\r\n';
const SOUND = signatureFor(SENT, 'dkim2') + SENT;
const CHANGED = `${SOUND}Two\r\n`;
const REVOKED = { 'e._domainkey.author.example': 'k=ed25519; p=' };
const HASH_FIRST =
  'The m=1 body hash has failed too. Verifiers that check hashes first will answer “FAIL: Message-Instance m=1 body hash sha256 mismatch”.';
const check = (message, records, options) => analyze(octets(message), { now: NOW, ...options }, givenKeys(records));

test.each([
  ['no answer for the key', CHANGED, {}, {}, 'temperror', `${HASH_FIRST} A later try cannot pass.`],
  ['a revoked key', CHANGED, REVOKED, {}, 'permerror', HASH_FIRST],
  ['an expiry', CHANGED, RECORDS, { now: NOW + 30 * 86_400 }, 'fail', HASH_FIRST],
  ['a replay', CHANGED, RECORDS, { rcptTo: ['x@else.example'] }, 'fail', HASH_FIRST],
  ['a failed hash alone', CHANGED, RECORDS, {}, 'fail', null],
  ['a missing key alone', SOUND, {}, {}, 'temperror', null],
  [
    'DKIM1 without a key',
    `${signatureFor(SENT, 'simple')}${SENT}Two\r\n`,
    {},
    {},
    'none',
    'The DKIM1 #1 body hash has failed too. Verifiers that check hashes first will answer FAIL. A later try cannot pass.',
  ],
])('%s', async (_, message, records, options, result, note) => {
  const report = await check(message, records, options);
  expect([report.result, otherFailuresNote(report)]).toEqual([result, note]);
});

test('any lasting fault rules a retry out', async () => {
  const other = SENT.replace('author.example', 'else.example');
  expect(otherFailuresNote(await check(signatureFor(other, 'dkim2') + other, {}))).toMatch(/From.*cannot pass/);
});

test('the note follows the verdict in the text and Markdown reports', async () => {
  const report = await check(CHANGED, {});
  expect(reportToText(report, { columns: 200 }).split('\n')[1]).toContain(HASH_FIRST);
  expect(reportToMarkdown(report).split('\n')[2]).toContain('body hash has failed too');
});
