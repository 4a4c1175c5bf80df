import type { AlgorithmName } from '../../protocol/crypto/algorithms.ts';

/** The signature algorithms of the current draft, by the names that people use. */
export const SIGNING_ALGORITHMS = {
  'ed25519-sha256': 'Ed25519',
  'rsa-sha256': 'RSA',
  mldsa44: 'ML-DSA-44',
  'nistp384-sha384': 'P-384',
} as const satisfies Partial<Record<AlgorithmName, string>>;

export type SigningAlgorithm = keyof typeof SIGNING_ALGORITHMS;

export const HASH_ALGORITHMS = { sha256: 'SHA-256', sha512: 'SHA-512' } as const;

export type HashAlgorithm = keyof typeof HASH_ALGORITHMS;

export const RSA_SIZES = [1024, 2048, 3072, 4096] as const;
export const USUAL_RSA_SIZE = 2048;

const UNCONFIRMED =
  'The encoding of P-384 is unconfirmed. The key is written as an uncompressed point and the signature as r‖s; other software may expect other forms.';

/** What must be said beside anything made with these algorithms. */
export const caveatFor = (algorithms: readonly string[]): string | null =>
  algorithms.includes('nistp384-sha384') ? UNCONFIRMED : null;
