// The built library, in Node, against the work that it cannot avoid.
import { createHash, verify } from 'node:crypto';
import { mkdtempSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build } from 'esbuild';
import { parseMessage } from '../../lib/mail/message.ts';
import { asBuffer } from '../../lib/protocol/crypto/hash.ts';
import { signDkim1 } from '../../lib/protocol/dkim1/sign.ts';
import { givenKeys } from '../../lib/protocol/keys/source.ts';
import { keyFor, type Signed, TIME } from '../../lib/testing/chains.ts';
import { bareChecks } from './bare-checks.ts';
import { plainMessage, revised } from './mail.ts';
import { against, type Figure } from './measure.ts';

const built: typeof import('../../lib/index.ts') = await import(pathToFileURL(resolve('dist/node.js')).href);

export const analyzed = ({ message, records }: Signed, now = TIME) =>
  built.analyze(message, { now }, built.givenKeys(records));

export const DOES_NOT_PASS = 'The benchmark’s own message does not pass.';

const sha256 = (bytes: Uint8Array) => crypto.subtle.digest('SHA-256', asBuffer(bytes));

async function passing(signed: Signed): Promise<void> {
  const { result, dkim1 } = await analyzed(signed);
  if ((dkim1[0]?.result ?? result) !== 'pass') throw new Error(DOES_NOT_PASS);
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

/** The package does not export the way to stop at the verdict, so it is bundled here as the package would be. */
async function bundledAnalysis(): Promise<typeof import('../../lib/pipeline/run.ts')> {
  const outdir = mkdtempSync(join(tmpdir(), 'dkim2-bench-'));
  const contents = "import './lib/node.ts'; export * from './lib/pipeline/run.ts';";
  process.once('exit', () => rmSync(outdir, { recursive: true }));
  await build({
    stdin: { contents, resolveDir: '.' },
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'node',
    mainFields: ['module', 'main'],
    outdir,
    outExtension: { '.js': '.mjs' },
  });
  return import(pathToFileURL(join(outdir, 'stdin.mjs')).href);
}

export async function manyHops(): Promise<Figure> {
  const signed = await revised(plainMessage(100_000), 50);
  const { runAnalysis } = await bundledAnalysis();
  const toVerdict = async () => {
    const { report } = await runAnalysis(signed.message, { now: TIME }, givenKeys(signed.records), {
      summaryOnly: true,
    });
    if (report.result !== 'pass') throw new Error(DOES_NOT_PASS);
  };
  const checks = await bareChecks(signed);
  // Node's own synchronous calls, which are the quickest that it has.
  const hash = (bytes: Uint8Array) => createHash('sha256').update(bytes).digest();
  const bare = () => {
    for (const { jwk, value, input, hashed } of checks) {
      for (const bytes of hashed) hash(bytes);
      if (!verify(null, hash(input), { key: jwk, format: 'jwk' }, value))
        throw new Error('The baseline does not verify.');
    }
  };
  return against(
    '50 hops on 100 kB, to the verdict and its warnings, without the other drafts',
    2,
    101,
    toVerdict,
    bare,
  );
}

export async function typicalMessage(): Promise<Figure> {
  const signed = await revised(plainMessage(30_000, 30), 2);
  const work = 'The whole report for two hops on 30 kB, with all drafts';
  return {
    ...(await against(
      work,
      20,
      101,
      () => passing(signed),
      () => {},
    )),
    baseline: undefined,
  };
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
