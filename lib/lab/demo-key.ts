import { sha512 } from '@noble/hashes/sha2.js';
import { textToBytes } from '../base/octets.ts';
import { ALGORITHMS, type AlgorithmName } from '../protocol/crypto/algorithms.ts';
import { loadSigningKey, type SigningKey } from '../protocol/keys/signing-key.ts';

/** A key that anyone can derive from its domain's name, so that examples come out the same each time. Not for RSA. */
export async function demoKey(domain: string, algorithm: AlgorithmName = 'ed25519-sha256'): Promise<SigningKey> {
  const { keyType, load } = ALGORITHMS[algorithm];
  const seed = sha512(textToBytes(`${domain} ${algorithm}`)).subarray(0, (await load()).secretLength);
  return loadSigningKey(algorithm, keyType, seed);
}
