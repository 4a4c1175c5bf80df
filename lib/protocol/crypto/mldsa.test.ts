// Node 20 has no ML-DSA. The other side is the primitive itself, called with the draft's labels written out.
import { createPrivateKey, createPublicKey, sign } from 'node:crypto';
import { ml_dsa44 } from '@noble/post-quantum/ml-dsa.js';
import { expect, test } from 'vitest';
import { composite, mldsa44 } from './mldsa.ts';

const SEED = Buffer.alloc(32, 1);
const INPUT = Buffer.alloc(64, 2);
const LABEL = 'COMPSIG-MLDSA44-Ed25519-SHA512';

function signedWith(context, message) {
  const { publicKey, secretKey } = ml_dsa44.keygen(SEED);
  const signature = ml_dsa44.sign(message, secretKey, { context: Buffer.from(context), extraEntropy: false });
  return { publicKey, signature };
}
const flipped = (bytes, at) => bytes.map((octet, index) => (index === at ? octet ^ 1 : octet));

test('ML-DSA-44 has the context "DKIM2", and no other', async () => {
  const { publicKey, signature } = signedWith('DKIM2', INPUT);
  const key = mldsa44.readPublicKey(publicKey);
  expect([key.description, await key.verify(signature, INPUT)]).toEqual(['ML-DSA-44, 1312 octets', true]);
  expect(await key.verify(signedWith('', INPUT).signature, INPUT)).toBe(false);
  expect(await key.verify(signature.subarray(1), INPUT)).toBe(false);
  const pair = mldsa44.readSecretKey(SEED);
  expect([pair.publicKey, pair.sign(INPUT)]).toEqual([publicKey, signature]);
});

test('a composite signature needs both of its halves', async () => {
  const message = Buffer.concat([Buffer.from(`CompositeAlgorithmSignatures2025${LABEL}\0`), INPUT]);
  const first = signedWith(LABEL, message);
  const seed = Buffer.alloc(32, 3);
  const pkcs8 = Buffer.concat([Buffer.from('302e020100300506032b657004220420', 'hex'), seed]);
  const second = createPrivateKey({ key: pkcs8, type: 'pkcs8', format: 'der' });
  const raw = createPublicKey(second).export({ type: 'spki', format: 'der' }).subarray(-32);
  const publicKey = Buffer.concat([first.publicKey, raw]);
  const signature = Buffer.concat([first.signature, sign(null, message, second)]);

  const key = composite.readPublicKey(publicKey);
  expect([key.description, await key.verify(signature, INPUT)]).toEqual(['ML-DSA-44 with Ed25519', true]);
  expect(await key.verify(flipped(signature, 0), INPUT)).toBe(false);
  expect(await key.verify(flipped(signature, 2420), INPUT)).toBe(false);
  const pair = composite.readSecretKey(Buffer.concat([SEED, seed]));
  expect([Buffer.from(pair.publicKey), Buffer.from(pair.sign(INPUT))]).toEqual([publicKey, signature]);
});

test('a key of another length is refused', () => {
  expect(() => mldsa44.readPublicKey(Buffer.alloc(1311))).toThrow('an ML-DSA-44 key has 1312 octets');
  expect(() => composite.readPublicKey(Buffer.alloc(1312))).toThrow('a composite key has 1344 octets');
});
