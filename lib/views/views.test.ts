import { createHash } from 'node:crypto';
import { expect, test } from 'vitest';
import { octetsToBytes } from '../base/octets.ts';
import { addFields } from '../lab/edit.ts';
import { runAnalysis } from '../pipeline/run.ts';
import { givenKeys } from '../protocol/keys/source.ts';
import { keyFor, TIME, twoHops } from '../testing/chains.ts';
import { viewToText as text } from '../testing/mime-mail.ts';
import { exactView, hexView } from './bytes-view.ts';
import { buildView, hashedBytes } from './views.ts';

const { message, records } = await twoHops({
  keys: [[await keyFor('', 'rsa-sha256')]],
  tamper: addFields('Received: by x', 'X-Spam: no'),
});
const { report, evidence } = await runAnalysis(message, { now: TIME }, givenKeys(records));

test('changes show added and removed lines, mark changed words and fold the rest', () => {
  const rows = text(buildView(evidence, { kind: 'changes', m: 2 }));
  expect(rows).toEqual(
    expect.arrayContaining([
      '+List-Id: <team.list.example>',
      '-Subject: Saturday at the café',
      '+Subject: «[team] »Saturday at the café',
      '…6 unchanged lines',
      '+team mailing list',
    ]),
  );
  expect(text(buildView(evidence, { kind: 'changes', m: 2, opened: ['b0'] }))).toContain('Hello all,');
});

test('the hashed bytes are those that give each hash', () => {
  const sha256 = (check, encoding) => createHash('sha256').update(hashedBytes(evidence, check).bytes).digest(encoding);
  for (const { id, hashes } of report.instances) {
    expect([sha256(`${id}.header`, 'base64'), sha256(`${id}.body`, 'base64')]).toEqual([
      hashes[0].header.claimed,
      hashes[0].body.claimed,
    ]);
  }
  expect(sha256('i2.signature', 'hex')).toBe(report.signatures[1].items[0].digests.recovered);
  expect(hashedBytes(evidence, 'm2.header').leftOut.flatMap(({ names }) => names)).toEqual([
    'Received',
    'X-Spam',
    'DKIM2-Signature',
    'Message-Instance',
  ]);
});

test('what cannot be seen is shown', () => {
  const bytes = octetsToBytes('a\tb  \r\n\x1b[1m\xff\xe2\x80\xae\xc3\xa9\n');
  expect(text(exactView(bytes))).toEqual(['a\\tb··\\r\\n', '\\x1B[1m\\xFF\\u{202E}é\\n']);
  expect(text(hexView(bytes))[0]).toBe('61 09 62 20 20 0d 0a 1b  5b 31 6d ff e2 80 ae c3  a.b  ...[1m.....');
});
