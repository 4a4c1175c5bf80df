// The built library, in Node, against the work that it cannot avoid.
import { createHash, verify } from 'node:crypto';
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { runAnalysis } from '../../lib/analysis/analysis.ts';
import { asBuffer } from '../../lib/crypto/hash.ts';
import { signDkim1 } from '../../lib/dkim1/sign.ts';
import { hashedBytes } from '../../lib/inspect/views.ts';
import { isFault, readKeyRecord } from '../../lib/keys/record.ts';
import { givenKeys } from '../../lib/keys/source.ts';
import { parseMessage } from '../../lib/mail/message.ts';
import { keyFor, type Signed, TIME } from '../../lib/testing/chains.ts';
import { plainMessage, revised } from './mail.ts';
import { against, type Figure } from './measure.ts';

const built: typeof import('../../lib/index.ts') = await import(pathToFileURL(resolve('dist/node.js')).href);

export const analyzed = ({ message, records }: Signed) =>
  built.analyze(message, { now: TIME }, built.givenKeys(records));

const sha256 = (bytes: Uint8Array) => crypto.subtle.digest('SHA-256', asBuffer(bytes));

async function passing(signed: Signed): Promise<void> {
  const { result, dkim1 } = await analyzed(signed);
  if ((dkim1[0]?.result ?? result) !== 'pass') throw new Error('The benchmark’s own message does not pass.');
}

export function largeMessage(signed: Signed & { stages: Uint8Array[] }): Promise<Figure> {
  const bodies = signed.stages.map((stage) => parseMessage(stage).body.bytes);
  return against(
    '25 MB, three revisions, `analyze` in Node',
    1.5,
    9,
    () => passing(signed),
    async () => {
      for (const body of bodies) await sha256(body);
    },
  );
}

export async function manyHops(): Promise<Figure> {
  const signed = await revised(plainMessage(100_000), 50);
  const { evidence } = await runAnalysis(signed.message, { now: TIME }, givenKeys(signed.records));
  const bytesOf = (check: string) => {
    const hashed = evidence && hashedBytes(evidence, check);
    if (!hashed || typeof hashed === 'string') throw new Error(`${check} has no octets.`);
    return hashed.bytes;
  };
  const hops = (evidence?.verification.signatures ?? []).map(({ signature: { id, covers, items, domain } }) => {
    const record = readKeyRecord({ records: [`${signed.records[`ed25519._domainkey.${domain}`]}`] });
    const key = isFault(record) ? new Uint8Array() : record.keyBytes;
    return {
      key,
      value: items[0]?.[0]?.value ?? key,
      input: bytesOf(`${id}.signature`),
      hashed: [`m${covers}.header`, `m${covers}.body`].map(bytesOf),
    };
  });
  // Node's own synchronous calls, which are the quickest that it has.
  const hash = (bytes: Uint8Array) => createHash('sha256').update(bytes).digest();
  const bare = () => {
    for (const { key, value, input, hashed } of hops) {
      for (const bytes of hashed) hash(bytes);
      const jwk = { kty: 'OKP', crv: 'Ed25519', x: Buffer.from(key).toString('base64url') };
      if (!verify(null, hash(input), { key: jwk, format: 'jwk' }, value))
        throw new Error('The baseline does not verify.');
    }
  };
  return against('50 hops on 100 kB, with all drafts', 2, 101, () => passing(signed), bare);
}

interface Mailauth {
  dkimVerify(message: Buffer, options: object): Promise<{ results: { status: { result: string } }[] }>;
}

export async function dkim1Alone(name: string, size: number, rounds: number): Promise<Figure> {
  const { dkimVerify }: Mailauth = createRequire(import.meta.url)('mailauth/lib/dkim/verify.js');
  const key = await keyFor('', 'rsa-sha256');
  const message = Buffer.from(await signDkim1(plainMessage(size), 'h0.example', key));
  return against(
    `DKIM1 alone, ${name}, against \`mailauth\``,
    1,
    rounds,
    () => passing({ message, records: { 'rsa._domainkey.h0.example': key.record } }),
    async () => {
      const { results } = await dkimVerify(message, { resolver: async () => [[key.record]] });
      if (results[0]?.status.result !== 'pass') throw new Error('mailauth does not pass the message.');
    },
  );
}
