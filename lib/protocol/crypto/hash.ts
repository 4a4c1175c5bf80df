import { sha256, sha384, sha512 } from '@noble/hashes/sha2.js';
import { joinBytes, sliceChunks, totalLength } from '../../base/octets.ts';

export const HASHES = {
  sha256: { webName: 'SHA-256', portable: sha256 },
  sha384: { webName: 'SHA-384', portable: sha384 },
  sha512: { webName: 'SHA-512', portable: sha512 },
} as const;

export type HashName = keyof typeof HASHES;

export interface Hasher {
  update(bytes: Uint8Array): unknown;
  digest(): Uint8Array;
  /** Another hasher in the same state. */
  copy(): Hasher;
}

let createNativeHasher: ((name: HashName) => Hasher) | undefined;

/** Lets a host lend its own streaming hashes, which spare the copies that WebCrypto needs. */
export function setNativeHashes(create: (name: HashName) => Hasher): void {
  createNativeHasher = create;
}

const portableHasher = (state: ReturnType<(typeof HASHES)[HashName]['portable']['create']>): Hasher => ({
  update: (bytes) => state.update(bytes),
  digest: () => state.digest(),
  copy: () => portableHasher(state.clone()),
});

export const createHasher = (name: HashName): Hasher =>
  createNativeHasher?.(name) ?? portableHasher(HASHES[name].portable.create());

/** Absent on pages served over plain HTTP. */
const webCrypto = (): SubtleCrypto | undefined => globalThis.crypto?.subtle;

/** WebCrypto's types exclude shared memory, which the core never uses. */
export const asBuffer = (bytes: Uint8Array): Uint8Array<ArrayBuffer> => bytes as Uint8Array<ArrayBuffer>;

// Below this, a trip to WebCrypto's thread takes longer than hashing in script.
const SMALL_INPUT = 2048;

export async function digest(name: HashName, chunks: readonly Uint8Array[]): Promise<Uint8Array> {
  const subtle = webCrypto();
  if (subtle && !createNativeHasher && totalLength(chunks) > SMALL_INPUT) {
    return new Uint8Array(await subtle.digest(HASHES[name].webName, asBuffer(joinBytes(chunks))));
  }
  const hasher = createHasher(name);
  for (const chunk of chunks) hasher.update(chunk);
  return hasher.digest();
}

/** The digest of the first so many octets, for each of the ascending `lengths`, in one pass. */
export function prefixDigests(name: HashName, chunks: readonly Uint8Array[], lengths: readonly number[]): Uint8Array[] {
  const hasher = createHasher(name);
  return lengths.map((length, index) => {
    for (const chunk of sliceChunks(chunks, lengths[index - 1] ?? 0, length)) hasher.update(chunk);
    return hasher.copy().digest();
  });
}
