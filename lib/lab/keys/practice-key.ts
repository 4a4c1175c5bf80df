import { shake256 } from '@noble/hashes/sha3.js';
import { textToBytes } from '../../base/octets.ts';
import { generateRsaSecret } from '../../protocol/crypto/rsa-keygen.ts';
import { loadSigningKey, type SigningKey } from '../../protocol/keys/signing-key.ts';
import { demoKey } from '../demo-key.ts';
import type { SigningAlgorithm } from './algorithms.ts';

/** An RSA key that anyone can derive from `seed`. */
export function seededRsaKey(seed: string, bits: number): Promise<SigningKey> {
  const stream = shake256.create().update(textToBytes(seed));
  const secret = generateRsaSecret(bits, (length) => stream.xof(length));
  return loadSigningKey('rsa-sha256', 'rsa', secret);
}

let sharedRsaKey: Promise<SigningKey> | undefined;

/** A key that anyone can derive. All domains share one RSA key, since making one at each key stroke would take too long. */
export function practiceKey(domain: string, algorithm: SigningAlgorithm): Promise<SigningKey> {
  if (algorithm !== 'rsa-sha256') return demoKey(domain, algorithm);
  // This seed finds its two primes quickly. Most seeds take seconds.
  sharedRsaKey ??= seededRsaKey('practice 22', 2048);
  return sharedRsaKey;
}
