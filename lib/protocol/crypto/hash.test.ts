import { createHash } from 'node:crypto';
import { afterEach, expect, test, vi } from 'vitest';
import { digest, setNativeHashes } from './hash.ts';

afterEach(() => {
  vi.unstubAllGlobals();
  vi.restoreAllMocks();
  setNativeHashes(undefined);
});

async function expectNodeDigest(name, length) {
  const chunks = [Buffer.alloc(length - 7, 1), Buffer.alloc(7, 2)];
  expect(Buffer.from(await digest(name, chunks))).toEqual(createHash(name).update(Buffer.concat(chunks)).digest());
}

test.each(['sha256', 'sha384', 'sha512'])(
  '%s agrees with Node, and uses WebCrypto only for long input',
  async (name) => {
    const platform = vi.spyOn(crypto.subtle, 'digest');
    await expectNodeDigest(name, 2048);
    await expectNodeDigest(name, 2049);
    expect(platform.mock.calls.map(([, data]) => data.length)).toEqual([2049]);
    vi.stubGlobal('crypto', undefined);
    await expectNodeDigest(name, 5000);
  },
);

test('hashes that a host lends are used for input of any length', async () => {
  const create = vi.fn(createHash);
  setNativeHashes(create);
  await expectNodeDigest('sha256', 10);
  await expectNodeDigest('sha512', 5000);
  expect(create.mock.calls).toEqual([['sha256'], ['sha512']]);
});
