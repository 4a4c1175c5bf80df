import { ml_dsa44 } from '@noble/post-quantum/ml-dsa.js';
import { joinBytes, textToBytes } from '../../base/octets.ts';
import { ed25519 } from './ed25519.ts';
import { requireLength, type Scheme } from './scheme.ts';

const KEY_LENGTH = 1312;
const SIGNATURE_LENGTH = 2420;

function withContext(label: string): Scheme {
  const context = textToBytes(label);
  return {
    secretLength: 32,
    readPublicKey(bytes) {
      requireLength(bytes, KEY_LENGTH, 'an ML-DSA-44 key');
      return {
        description: `ML-DSA-44, ${KEY_LENGTH} octets`,
        verify: async (signature, operand) =>
          signature.length === SIGNATURE_LENGTH && ml_dsa44.verify(signature, operand, bytes, { context }),
      };
    },
    readSecretKey(seed) {
      const { publicKey, secretKey } = ml_dsa44.keygen(seed);
      // Deterministic, so that examples and test packs come out the same each time.
      return { publicKey, sign: (operand) => ml_dsa44.sign(operand, secretKey, { context, extraEntropy: false }) };
    },
  };
}

export const mldsa44 = withContext('DKIM2');

const COMPOSITE_LABEL = 'COMPSIG-MLDSA44-Ed25519-SHA512';
const compositeHalf = withContext(COMPOSITE_LABEL);
const compositeMessage = (digest: Uint8Array) =>
  joinBytes([textToBytes(`CompositeAlgorithmSignatures2025${COMPOSITE_LABEL}\0`), digest]);

/** Draft -07's pair of ML-DSA-44 and Ed25519. Keys and signatures have the ML-DSA half first. */
export const composite: Scheme = {
  secretLength: 64,
  readPublicKey(bytes) {
    requireLength(bytes, KEY_LENGTH + 32, 'a composite key');
    const first = compositeHalf.readPublicKey(bytes.subarray(0, KEY_LENGTH));
    const second = ed25519.readPublicKey(bytes.subarray(KEY_LENGTH));
    return {
      description: 'ML-DSA-44 with Ed25519',
      verify: async (signature, digest) =>
        (await first.verify(signature.subarray(0, SIGNATURE_LENGTH), compositeMessage(digest))) &&
        second.verify(signature.subarray(SIGNATURE_LENGTH), compositeMessage(digest)),
    };
  },
  readSecretKey(seed) {
    const halves = [compositeHalf.readSecretKey(seed.subarray(0, 32)), ed25519.readSecretKey(seed.subarray(32))];
    return {
      publicKey: joinBytes(halves.map(({ publicKey }) => publicKey)),
      sign: (digest) => joinBytes(halves.map(({ sign }) => sign(compositeMessage(digest)))),
    };
  },
};
