import { existsSync, rmSync, writeFileSync } from 'node:fs';
import { errorText } from '../../base/words.ts';
import { caveatFor, RSA_SIZES, SIGNING_ALGORITHMS, type SigningAlgorithm } from '../../lab/keys/algorithms.ts';
import { generateKey, type KeyPlace, type OwnKey } from '../../lab/keys/own-key.ts';
import { writeStalwartKey } from '../../lab/keys/stalwart.ts';
import { ALGORITHMS } from '../../protocol/crypto/algorithms.ts';
import { oneOf, readArguments } from './arguments.ts';
import { readKeyFile } from './signing-files.ts';
import { warn } from './terminal.ts';

const OPTIONS = {
  domain: { type: 'string' },
  selector: { type: 'string' },
  algorithm: { type: 'string' },
  bits: { type: 'string' },
  import: { type: 'string' },
  out: { type: 'string' },
  stalwart: { type: 'string' },
  'stalwart-dkim2': { type: 'boolean' },
} as const;

type KeygenValues = ReturnType<typeof readArguments<typeof OPTIONS>>['values'];

/** Takes the name that `k=` has, or that of `s=`. */
function readAlgorithm(text = 'ed25519'): SigningAlgorithm {
  const names = Object.keys(SIGNING_ALGORITHMS) as SigningAlgorithm[];
  const found = names.find((name) => name === text || ALGORITHMS[name].keyType === text);
  if (found) return found;
  const types = names.map((name) => ALGORITHMS[name].keyType);
  throw new Error(`--algorithm must be one of ${types.join(', ')}, not “${text}”.`);
}

function obtainKey(place: KeyPlace, { algorithm: named, bits, import: path }: KeygenValues): Promise<OwnKey> {
  if (path !== undefined) {
    if (named ?? bits) throw new Error('--import takes the key as it is. Leave out --algorithm and --bits.');
    return readKeyFile('--import', path, place);
  }
  const algorithm = readAlgorithm(named);
  if (bits === undefined) return generateKey(place, algorithm);
  if (algorithm !== 'rsa-sha256') throw new Error('--bits is for --algorithm rsa.');
  return generateKey(place, algorithm, Number(oneOf('--bits', bits, RSA_SIZES.map(String))));
}

const exists = (path: string) => `${path} exists, and is never overwritten. Name another file with --out.`;

/** Writes every file or none. Only their owner can read them. */
function writeSecrets(files: ReadonlyMap<string, string>): void {
  const written: string[] = [];
  for (const [path, content] of files) {
    try {
      writeFileSync(path, content, { flag: 'wx', mode: 0o600 });
      written.push(path);
    } catch (error) {
      for (const earlier of written) rmSync(earlier);
      const { code } = error as NodeJS.ErrnoException;
      if (code === 'EEXIST') throw new Error(exists(path));
      throw new Error(`Cannot write ${path}: ${code === 'ENOENT' ? 'its folder does not exist' : errorText(error)}`);
    }
  }
}

export async function keygen(args: string[]): Promise<number> {
  const { values, positionals } = readArguments(args, OPTIONS);
  const { domain, selector, out, stalwart } = values;
  if (domain === undefined || selector === undefined || positionals.length)
    throw new Error('Usage: dkim2-debugger keygen --domain DOMAIN --selector SELECTOR [options]');
  if (values['stalwart-dkim2'] && stalwart === undefined) throw new Error('--stalwart-dkim2 needs --stalwart ID.');
  if (out === '' || out === '-') throw new Error('--out takes the name of a file. A private key is never printed.');
  // Check early, because generating a large RSA key is slow.
  if (out && existsSync(out)) throw new Error(exists(out));

  const key = await obtainKey({ domain, selector }, values);
  const path = out ?? `${key.selector}.${key.domain}.pem`;
  const files = new Map<string, string>();
  if (values.import === undefined || out) files.set(path, key.pem);
  if (stalwart !== undefined) {
    const protocol = values['stalwart-dkim2'] ? 'Dkim2' : 'Dkim1';
    files.set(`${path.replace(/\.pem$/, '')}.stalwart.json`, writeStalwartKey(key, stalwart, protocol));
  }
  writeSecrets(files);
  process.stdout.write(key.zoneText);
  if (files.size) warn(`Wrote the private key to ${[...files.keys()].join(' and ')}.`);
  const caveat = caveatFor([key.algorithm]);
  if (caveat) warn(caveat);
  return 0;
}
