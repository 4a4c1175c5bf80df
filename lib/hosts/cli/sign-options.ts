import { clockSeconds } from '../../base/clock.ts';
import { algorithmFor } from '../../lab/break-hop.ts';
import { type BreakageId, isMistake, isTampering, TAMPERINGS, whyImpossible } from '../../lab/breakages.ts';
import { HASH_ALGORITHMS, type HashAlgorithm, SIGNING_ALGORITHMS } from '../../lab/keys/algorithms.ts';
import { readDomain, toGroups } from '../../lab/plan.ts';
import type { Preset } from '../../lab/preset.ts';
import { PRESET_IDS, PRESETS } from '../../lab/presets.ts';
import { envelopeFault } from '../../mail/envelope.ts';
import type { Hop } from '../../protocol/dkim2/sign.ts';
import { holdsPrivateKey } from '../../protocol/keys/holds-private-key.ts';
import { loadSigningKey, type SigningKey } from '../../protocol/keys/signing-key.ts';
import { oneOf, type readArguments, readTime } from './arguments.ts';
import { CHECK_OPTIONS } from './check-options.ts';
import { readKeyFile } from './signing-files.ts';

const { keys, offline, now } = CHECK_OPTIONS;

export const SIGN_OPTIONS = {
  keys,
  offline,
  now,
  domain: { type: 'string' },
  key: { type: 'string', multiple: true },
  'any-key': { type: 'boolean' },
  'mail-from': { type: 'string' },
  'rcpt-to': { type: 'string', multiple: true },
  'next-domain': { type: 'string' },
  received: { type: 'string' },
  preset: { type: 'string' },
  unsigned: { type: 'boolean' },
  'null-recipe': { type: 'boolean' },
  hash: { type: 'string', multiple: true },
  'any-hash': { type: 'boolean' },
  flag: { type: 'string', multiple: true },
  nonce: { type: 'string' },
  break: { type: 'string' },
} as const;

export type SignValues = ReturnType<typeof readArguments<typeof SIGN_OPTIONS>>['values'];

function readRoute({ 'mail-from': mailFrom, 'rcpt-to': rcptTo, 'next-domain': next }: SignValues): Hop['route'] {
  if (next !== undefined && mailFrom === undefined && !rcptTo) return { nextDomain: readDomain(next) };
  if (next !== undefined || mailFrom === undefined || !rcptTo)
    throw new Error('Give either --mail-from and --rcpt-to, or --next-domain.');
  const fault = envelopeFault({ mailFrom, rcptTo });
  if (fault) throw new Error(fault);
  return { mailFrom, rcptTo };
}

async function readKeys(given: readonly string[], domain: string): Promise<SigningKey[]> {
  const loaded: SigningKey[] = [];
  for (const text of given) {
    const [, selector, path] = /^([^=]+)=(.+)$/.exec(text) ?? [];
    if (!selector || !path || holdsPrivateKey(text)) throw new Error('--key takes SELECTOR=FILE, such as s1=key.pem.');
    if (loaded.some((key) => key.selector.toLowerCase() === selector.toLowerCase()))
      throw new Error(`Two keys have the selector “${selector}”. Each needs its own.`);
    const key = await readKeyFile('--key', path, { domain, selector });
    loaded.push(await loadSigningKey(key.algorithm, key.selector, key.secret));
  }
  return loaded;
}

export const readSigningTime = ({ now }: SignValues): number =>
  now === undefined ? clockSeconds() : readTime('--now', now);

export const readPreset = ({ preset }: SignValues): Preset | null =>
  preset === undefined ? null : PRESETS[oneOf('--preset', preset, PRESET_IDS)];

export async function readHop(values: SignValues): Promise<Hop> {
  const { key, nonce, flag: flags, hash = ['sha256'] } = values;
  if (values.domain === undefined || !key)
    throw new Error('Usage: dkim2-debugger sign [FILE|-] --domain DOMAIN --key SELECTOR=FILE [options]');
  const domain = readDomain(values.domain);
  const notFlag = flags?.find((flag) => !/^[a-z][a-z0-9-]*$/i.test(flag));
  if (notFlag !== undefined) throw new Error(`--flag takes one word, such as exploded, not “${notFlag}”.`);
  if (nonce !== undefined && !/^[!-:<-~]{1,64}$/.test(nonce))
    throw new Error('--nonce takes up to 64 printable ASCII characters, without spaces or “;”.');
  const hashes = [...new Set(hash)].map((name) =>
    oneOf('--hash', name, Object.keys(HASH_ALGORITHMS) as HashAlgorithm[]),
  );
  return {
    domain,
    flags,
    nonce,
    route: readRoute(values),
    time: readSigningTime(values),
    hashes: toGroups(hashes, values['any-hash'] ? 'any' : 'all'),
    keys: toGroups(await readKeys(key, domain), values['any-key'] ? 'any' : 'all'),
    nullRecipe: values['null-recipe'],
  };
}

/** `number` is the `i=` that the hop will sign with. */
export function readBreakage(id: string | undefined, hop: Hop, number: number): BreakageId | null {
  if (id === undefined) return null;
  if (!isMistake(id) && !isTampering(id)) {
    const others = Object.keys(TAMPERINGS).join(', ');
    throw new Error(`--break takes a diagnosis code such as body-appended, or one of ${others}; not “${id}”.`);
  }
  const impossible = whyImpossible(id, number);
  if (impossible) throw new Error(`--break ${id}: ${impossible}`);
  const needed = algorithmFor(id);
  if (needed && !hop.keys.flat().some(({ algorithm }) => algorithm === needed))
    throw new Error(`--break ${id} needs an ${SIGNING_ALGORITHMS[needed]} key.`);
  return id;
}
