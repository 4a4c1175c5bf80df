// `verify` on an mbox of many small messages, as a whole process.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { serialize } from 'node:v8';
import { joinBytes, textToBytes } from '../../lib/base/octets.ts';
import { appendLines, editField } from '../../lib/lab/edit.ts';
import { SAMPLE_MESSAGE } from '../../lib/lab/sample.ts';
import { author, chain, list, type Signed } from '../../lib/testing/chains.ts';
import { bareChecks } from './bare-checks.ts';
import { against, type Figure } from './measure.ts';
import { peakMegabytes, runToPass, verifyCall } from './processes.ts';

const MESSAGES = 2000;
const SEPARATOR = textToBytes('From bounce@list.example Fri Dec 18 09:00:00 2026\r\n');
const EMPTY_LINE = textToBytes('\r\n');

// It reads octets that are already prepared, and imports each key once.
const BARE_SCRIPT = `const { createHash, createPublicKey, verify } = require('crypto');
const hash = (bytes) => createHash('sha256').update(bytes).digest();
const keys = {};
for (const { jwk, value, input, hashed } of require('v8').deserialize(require('fs').readFileSync(process.argv[1]))) {
  for (const bytes of hashed) hash(bytes);
  keys[jwk.x] ??= createPublicKey({ key: jwk, format: 'jwk' });
  if (!verify(null, hash(input), keys[jwk.x], value)) process.exit(1);
}`;

/** No two are alike, so that nothing is saved by remembering a check. */
async function smallMessages(): Promise<Signed[]> {
  const messages: Signed[] = [];
  for (let number = 0; number < MESSAGES; number++) {
    const original = appendLines(`Message ${number}`)(
      editField('subject', (value) => `${value} ${number}`)(SAMPLE_MESSAGE),
    );
    messages.push(await chain([author(), list()], original));
  }
  return messages;
}

export async function* mailbox(folder: string): AsyncGenerator<Figure> {
  const messages = await smallMessages();
  const records = messages[0]?.records ?? {};
  const mbox = joinBytes(messages.flatMap(({ message }) => [SEPARATOR, message, EMPTY_LINE]));
  const prepared = join(folder, 'prepared');
  writeFileSync(prepared, serialize((await Promise.all(messages.map(bareChecks))).flat()));

  const call = verifyCall(folder, { message: mbox, records });
  yield await against(
    '`verify` on an mbox of 2,000 small two-hop messages',
    3,
    5,
    () => runToPass(call),
    () => runToPass(['-e', BARE_SCRIPT, prepared]),
  );
  const baseline = peakMegabytes(call);
  const value = peakMegabytes(verifyCall(folder, { message: joinBytes(Array(10).fill(mbox)), records }));
  yield { work: 'Its peak memory for 20,000 messages, against 2,000', value, baseline, target: 1.25, unit: 'MB' };
}
