import { digest, type HashName } from './hash.ts';
import type { Scheme } from './scheme.ts';

interface Algorithm {
  /** The `k=` of its key records. */
  keyType: string;
  /** The hash taken of the signing input before the scheme sees it. */
  prehash: HashName | null;
  /** Schemes load on demand, so that ordinary mail never pays for post-quantum code. */
  load(): Promise<Scheme>;
}

/** Imports once: a repeated `import()` costs far more than the call that follows it. */
function lazy(load: () => Promise<Scheme>): () => Promise<Scheme> {
  let loading: Promise<Scheme> | undefined;
  return () => {
    loading ??= load();
    return loading;
  };
}

export const ALGORITHMS = {
  'rsa-sha256': { keyType: 'rsa', prehash: 'sha256', load: lazy(async () => (await import('./rsa.ts')).rsa) },
  'ed25519-sha256': {
    keyType: 'ed25519',
    prehash: 'sha256',
    load: lazy(async () => (await import('./ed25519.ts')).ed25519),
  },
  mldsa44: { keyType: 'mldsa44', prehash: null, load: lazy(async () => (await import('./mldsa.ts')).mldsa44) },
  'nistp384-sha384': { keyType: 'nistp384', prehash: null, load: lazy(async () => (await import('./p384.ts')).p384) },
  'mldsa44-ed25519-sha512': {
    keyType: 'mldsa44-ed25519',
    prehash: 'sha512',
    load: lazy(async () => (await import('./mldsa.ts')).composite),
  },
} as const satisfies Record<string, Algorithm>;

export type AlgorithmName = keyof typeof ALGORITHMS;

export const algorithmForKeyType = (keyType: string): AlgorithmName | undefined =>
  (Object.keys(ALGORITHMS) as AlgorithmName[]).find((name) => ALGORITHMS[name].keyType === keyType);

/** What the scheme signs or verifies for a given signing input. */
export async function prepare(algorithm: AlgorithmName, input: Uint8Array): Promise<Uint8Array> {
  const { prehash } = ALGORITHMS[algorithm];
  return prehash ? digest(prehash, [input]) : input;
}
