import { ed25519 as curve, ED25519_TORSION_SUBGROUP } from '@noble/curves/ed25519.js';
import { bytesToNumberLE, hexToBytes } from '@noble/curves/utils.js';
import { unwrapSpki } from './der.ts';
import { asBuffer } from './hash.ts';
import { nativeKeys } from './native.ts';
import { type PublicKey, requireLength, type Scheme } from './scheme.ts';

const yOf = (point: Uint8Array): bigint => (bytesToNumberLE(point) & ((1n << 255n) - 1n)) % curve.Point.Fp.ORDER;

// Under a point of small order, signatures that nobody made would verify. WebCrypto does not refuse such keys.
const SMALL_ORDER = new Set(ED25519_TORSION_SUBGROUP.map((point) => yOf(hexToBytes(point))));

type Verify = (signature: Uint8Array, message: Uint8Array) => boolean | Promise<boolean>;

/** The quickest way to verify that this platform has. */
async function importKey(bytes: Uint8Array): Promise<Verify> {
  const native = nativeKeys();
  if (native) return native.ed25519(bytes);
  try {
    const key = await crypto.subtle.importKey('raw', asBuffer(bytes), 'Ed25519', false, ['verify']);
    return (signature, message) => crypto.subtle.verify('Ed25519', key, asBuffer(signature), asBuffer(message));
  } catch {
    // A page on plain HTTP has no WebCrypto, and that of older browsers has no Ed25519.
    return (signature, message) => curve.verify(signature, message, bytes, { zip215: false });
  }
}

function readPublicKey(bytes: Uint8Array): PublicKey {
  if (bytes.length > 32 && unwrapSpki(bytes))
    throw new Error('it is wrapped in DER, where an Ed25519 key is published as 32 raw octets');
  requireLength(bytes, 32, 'an Ed25519 key');
  if (SMALL_ORDER.has(yOf(bytes))) throw new Error('it is a point of small order, for which anyone can sign');
  const imported = importKey(bytes);
  return {
    description: 'Ed25519, 256 bits',
    verify: async (signature, operand) => signature.length === 64 && (await imported)(signature, operand),
  };
}

export const ed25519: Scheme = {
  readPublicKey,
  secretLength: 32,
  readSecretKey: (seed) => ({ publicKey: curve.getPublicKey(seed), sign: (operand) => curve.sign(operand, seed) }),
};
