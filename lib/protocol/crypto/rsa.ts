import { mod, pow } from '@noble/curves/abstract/modular.js';
import { bytesToNumberBE, numberToBytesBE } from '@noble/curves/utils.js';
import { hexToBytes } from '@noble/hashes/utils.js';
import { LIMITS } from '../../base/limits.ts';
import { sameBytes } from '../../base/octets.ts';
import { integerElement, readInteger, readSequence, unwrapSpki, wrapSpki, writeSequence } from './der.ts';
import { nativeKeys } from './native.ts';
import type { KeyPair, PublicKey, Scheme } from './scheme.ts';

const SHA256_DIGEST_INFO = hexToBytes('3031300d060960864801650304020105000420');
const DIGEST_LENGTH = 32;
const SHORTEST_PADDED = SHA256_DIGEST_INFO.length + DIGEST_LENGTH + 11;

const bitsOf = (value: bigint): number => value.toString(2).length;

/** EMSA-PKCS1-v1_5 (RFC 8017 §9.2). */
function pad(digest: Uint8Array, length: number): Uint8Array {
  const padded = new Uint8Array(length).fill(0xff);
  const suffix = [0, ...SHA256_DIGEST_INFO, ...digest];
  padded.set([0, 1]);
  padded.set(suffix, length - suffix.length);
  return padded;
}

function readNumbers(der: Uint8Array): { modulus: bigint; exponent: bigint } {
  try {
    const [modulus, exponent, extra] = readSequence(der);
    if (!extra) return { modulus: readInteger(modulus), exponent: readInteger(exponent) };
  } catch {
    // The one message below covers every way in which the DER can be wrong.
  }
  throw new Error('it is neither a SubjectPublicKeyInfo nor a PKCS#1 RSA public key');
}

// Verifying is one exponentiation, which also yields the signed digest that the diagnoses need.
// WebCrypto could not give that digest, and takes longer to import a key than this takes in all.
function readPublicKey(bytes: Uint8Array): PublicKey {
  const wrapped = unwrapSpki(bytes);
  if (wrapped && wrapped.type !== 'rsa') throw new Error(`it holds a key of type ${wrapped.type}, not RSA`);
  const pkcs1 = wrapped?.key ?? bytes;
  const { modulus, exponent } = readNumbers(pkcs1);
  const bits = bitsOf(modulus);
  const length = Math.ceil(bits / 8);
  if (bits > LIMITS.rsaBits) throw new Error(`its ${bits} bits are past the limit of ${LIMITS.rsaBits}`);
  if (modulus % 2n === 0n) throw new Error('its modulus is even');
  if (exponent < 3n || exponent % 2n === 0n || bitsOf(exponent) > 33) throw new Error('its exponent is not usable');

  const nativePower = nativeKeys()?.rsa(pkcs1);
  const open = (signature: Uint8Array) => {
    if (signature.length !== length || length < SHORTEST_PADDED) return null;
    const value = bytesToNumberBE(signature);
    if (value >= modulus) return null;
    return nativePower?.(signature) ?? numberToBytesBE(pow(value, exponent, modulus), length);
  };
  const recoverDigest = (signature: Uint8Array) => {
    const padded = open(signature);
    if (!padded) return null;
    const digest = padded.slice(-DIGEST_LENGTH);
    // The whole block is compared, never parsed: lax parsing is how RSA signatures get forged.
    return sameBytes(padded, pad(digest, length)) ? digest : null;
  };
  return {
    description: `RSA, ${bits} bits, ${wrapped ? 'SubjectPublicKeyInfo' : 'PKCS#1'}`,
    rsa: { bits, exponent, open, recoverDigest },
    verify: async (signature, digest) => {
      const signed = recoverDigest(signature);
      return signed !== null && sameBytes(signed, digest);
    },
  };
}

/** Not constant-time: this signs test mail only. */
function readSecretKey(pkcs1: Uint8Array): KeyPair {
  const members = readSequence(pkcs1);
  const at = (index: number) => readInteger(members[index]);
  const [modulus, exponent, p, q, dp, dq, qInverse] = [at(1), at(2), at(4), at(5), at(6), at(7), at(8)];
  const length = Math.ceil(bitsOf(modulus) / 8);
  return {
    publicKey: wrapSpki('rsa', writeSequence([integerElement(modulus), integerElement(exponent)])),
    sign(digest) {
      const value = bytesToNumberBE(pad(digest, length));
      const modP = pow(value % p, dp, p);
      const modQ = pow(value % q, dq, q);
      return numberToBytesBE(modQ + q * mod(qInverse * (modP - modQ), p), length);
    },
  };
}

export const rsa: Scheme = { readPublicKey, readSecretKey };
