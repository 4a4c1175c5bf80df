import { ed25519 as curve, ED25519_TORSION_SUBGROUP } from '@noble/curves/ed25519.js';
import { bytesToNumberLE, hexToBytes } from '@noble/curves/utils.js';
import { unwrapSpki } from './der.ts';
import { asBuffer, webCrypto } from './hash.ts';
import { type PublicKey, requireLength, type Scheme } from './scheme.ts';

const yOf = (point: Uint8Array): bigint => (bytesToNumberLE(point) & ((1n << 255n) - 1n)) % curve.Point.Fp.ORDER;

// Under a point of small order, signatures that nobody made would verify. WebCrypto does not refuse such keys.
const SMALL_ORDER = new Set(ED25519_TORSION_SUBGROUP.map((point) => yOf(hexToBytes(point))));

function readPublicKey(bytes: Uint8Array): PublicKey {
  if (bytes.length > 32 && unwrapSpki(bytes))
    throw new Error('it is wrapped in DER, where an Ed25519 key is published as 32 raw octets');
  requireLength(bytes, 32, 'an Ed25519 key');
  if (SMALL_ORDER.has(yOf(bytes))) throw new Error('it is a point of small order, for which anyone can sign');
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
