import { ed25519 as curve } from '@noble/curves/ed25519.js';
import { unwrapSpki } from './der.ts';
import { asBuffer, webCrypto } from './hash.ts';
import { type PublicKey, requireLength, type Scheme } from './scheme.ts';

/** A point of small order would verify signatures that nobody made. */
function isSoundPoint(bytes: Uint8Array): boolean {
  try {
    return !curve.Point.fromBytes(bytes).isSmallOrder();
  } catch {
    return false;
  }
}

function readPublicKey(bytes: Uint8Array): PublicKey {
  if (unwrapSpki(bytes)) throw new Error('it is wrapped in DER, where an Ed25519 key is published as 32 raw octets');
  requireLength(bytes, 32, 'an Ed25519 key');
  if (!isSoundPoint(bytes)) throw new Error('it is not a usable point on the curve');
  // Older browsers have WebCrypto without Ed25519.
  const imported = webCrypto()
    ?.importKey('raw', asBuffer(bytes), 'Ed25519', false, ['verify'])
    .catch(() => undefined);
  return {
    description: 'Ed25519, 256 bits',
    async verify(signature, operand) {
      if (signature.length !== 64) return false;
      const key = await imported;
      if (key) return crypto.subtle.verify('Ed25519', key, asBuffer(signature), asBuffer(operand));
      return curve.verify(signature, operand, bytes, { zip215: false });
    },
  };
}

export const ed25519: Scheme = {
  readPublicKey,
  secretLength: 32,
  readSecretKey: (seed) => ({ publicKey: curve.getPublicKey(seed), sign: (operand) => curve.sign(operand, seed) }),
};
