// An RSA key opens any value, and the padding that it finds shows whether this key made it, and how.
import { sha256 } from '@noble/hashes/sha2.js';
import { bytesToHex } from '@noble/hashes/utils.js';
import { joinBytes } from '../../base/octets.ts';
import type { PublicKey } from '../../protocol/crypto/scheme.ts';
import type { KeyCause } from './repair.ts';

const DIGEST_LENGTH = 32;

/** What follows the padding of PKCS#1 v1.5, by its length. */
const PAYLOADS: Record<number, string> = {
  32: 'a bare digest, without the DigestInfo that names SHA-256',
  35: 'a SHA-1 digest',
  67: 'a SHA-384 digest',
  83: 'a SHA-512 digest',
};

/** RFC 8017 §9.1.2, up to the salt: under its mask, a PSS block holds zeros and then a one. */
function isPss(block: Uint8Array): boolean {
  if (block.at(-1) !== 0xbc) return false;
  const seed = block.subarray(-1 - DIGEST_LENGTH, -1);
  const mask = sha256(joinBytes([seed, new Uint8Array(4)]));
  const start = mask.map((octet, at) => (octet ^ (block[at] ?? 0)) & (at ? 0xff : 0x7f));
  // With the longest salt, there are no zeros.
  return start[0] === 1 || start.subarray(0, 8).every((octet) => !octet);
}

function wrongScheme(block: Uint8Array): string | null {
  const padding = /^0001(?:ff){8,}00/.exec(bytesToHex(block))?.[0];
  if (padding)
    return `it holds ${PAYLOADS[block.length - padding.length / 2] ?? 'something other than a SHA-256 digest'}`;
  return isPss(block) ? 'its padding is PSS, not PKCS#1 v1.5' : null;
}

/** Why an RSA value holds no SHA-256 digest under this key. Null when it does hold one, or the key is not RSA. */
export function rsaValueCause({ rsa }: PublicKey, value: Uint8Array, keyName: string): KeyCause | null {
  if (rsa?.recoverDigest(value) !== null) return null;
  const block = rsa.open(value);
  const scheme = block && wrongScheme(block);
  if (scheme)
    return { code: 'sig-wrong-padding', explanation: `The key at ${keyName} opens the signature, but ${scheme}.` };
  return {
    code: 'sig-wrong-key',
    explanation: `Under the key at ${keyName}, the RSA padding of the signature does not decode. Whatever was signed, that key did not make this value. The key may have been replaced since.`,
  };
}
