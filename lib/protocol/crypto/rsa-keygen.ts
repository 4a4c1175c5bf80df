import { invert } from '@noble/curves/abstract/modular.js';
import { bytesToNumberBE } from '@noble/curves/utils.js';
import { randomBytes } from '@noble/hashes/utils.js';
import { isProbablePrimeRSA } from 'micro-rsa-dsa-dh/primality.js';
import { integerElement, writeSequence } from './der.ts';

const EXPONENT = 65537n;

type Random = (length: number) => Uint8Array;

/** With the two top bits set, the product of two such primes has exactly twice their bits. */
function randomPrime(bits: number, random: Random): bigint {
  for (;;) {
    const candidate = bytesToNumberBE(random(bits / 8)) | (3n << BigInt(bits - 2)) | 1n;
    if (candidate % EXPONENT !== 1n && isProbablePrimeRSA(candidate)) return candidate;
  }
}

/** A new RSA key as PKCS#1 DER. It needs no WebCrypto, and a seeded `random` makes it repeatable. */
export function generateRsaSecret(bits: number, random: Random = randomBytes): Uint8Array {
  const [p, q] = [randomPrime(bits / 2, random), randomPrime(bits / 2, random)];
  const d = invert(EXPONENT, (p - 1n) * (q - 1n));
  return writeSequence([0n, p * q, EXPONENT, d, p, q, d % (p - 1n), d % (q - 1n), invert(q, p)].map(integerElement));
}
