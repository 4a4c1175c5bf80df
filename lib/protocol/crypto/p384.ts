// No text of the draft that adds P-384 was available, so each plausible encoding is accepted and named.
import { p384 as curve } from '@noble/curves/nist.js';
import { unwrapSpki } from './der.ts';
import type { PublicKey, Scheme } from './scheme.ts';

const COORDINATE_PAIR = 96;

function readPoint(bytes: Uint8Array): { point: Uint8Array; shape: string } {
  const wrapped = unwrapSpki(bytes);
  if (wrapped?.type === 'nistp384') return { point: wrapped.key, shape: 'SubjectPublicKeyInfo' };
  if (bytes.length === COORDINATE_PAIR) return { point: Uint8Array.of(4, ...bytes), shape: 'bare X‖Y' };
  return { point: bytes, shape: bytes[0] === 4 ? 'uncompressed point' : 'compressed point' };
}

function readPublicKey(bytes: Uint8Array): PublicKey {
  const { point, shape } = readPoint(bytes);
  if (!curve.utils.isValidPublicKey(point)) throw new Error('it is not a point on P-384 in any known encoding');
  const isPair = (signature: Uint8Array) => signature.length === COORDINATE_PAIR;
  return {
    description: `P-384, ${shape} (encoding unconfirmed)`,
    signatureShape: (signature) => `${isPair(signature) ? 'r‖s' : 'DER'} (encoding unconfirmed)`,
    verify: async (signature, input) =>
      curve.verify(signature, input, point, { lowS: false, format: isPair(signature) ? 'compact' : 'der' }),
  };
}

export const p384: Scheme = {
  readPublicKey,
  secretLength: 48,
  readSecretKey: (secret) => ({
    publicKey: curve.getPublicKey(secret, false),
    sign: (input) => curve.sign(input, secret),
  }),
};
