import { createHash, generateKeyPairSync, sign } from 'node:crypto';
import { afterEach, expect, test, vi } from 'vitest';
import { installNodeNatives } from '../../node-natives.ts';
import { ALGORITHMS } from './algorithms.ts';
import { setNativeHashes } from './hash.ts';
import { lendKeys, nativeKeys } from './native.ts';

const INPUT = Buffer.from('signing input');
const DIGEST = createHash('sha256').update(INPUT).digest();

afterEach(() => {
  setNativeHashes(undefined);
  lendKeys(undefined);
});

test.each([
  ['rsa', 0, (key) => sign('sha256', INPUT, key)],
  ['ed25519', -32, (key) => sign(null, DIGEST, key)],
])('%s gives the same answers with what Node lends', async (type, from, signWith) => {
  installNodeNatives();
  const imports = vi.spyOn(nativeKeys(), type);
  const { publicKey, privateKey } = generateKeyPairSync(type, { modulusLength: 1024 });
  const published = publicKey.export({ type: 'spki', format: 'der' }).subarray(from);
  const key = (await ALGORITHMS[`${type}-sha256`].load()).readPublicKey(published);
  const signature = signWith(privateKey);
  expect(await key.verify(signature, DIGEST)).toBe(true);
  expect(await key.verify(signature, Buffer.alloc(32))).toBe(false);
  for (const octet of [0, 1, 255]) expect(await key.verify(Buffer.alloc(signature.length, octet), DIGEST)).toBe(false);
  expect(imports.mock.calls).toHaveLength(1);
});
