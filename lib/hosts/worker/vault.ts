// Keeps large data in IndexedDB, encrypted. IndexedDB outlives the tab, so each key is given to the page and not kept.
import { chacha20poly1305 } from '@noble/ciphers/chacha.js';
import { numberToBytesBE } from '@noble/ciphers/utils.js';
import { blobOf, bytesOf } from '../../base/blob.ts';

/** All that is needed to get a blob back. The page makes it, so that it can note it down before the blob is written. */
export interface VaultTicket {
  id: string;
  /** Unix milliseconds. */
  savedAt: number;
  size: number;
  /** 32 random octets. */
  key: number[];
}

export type ChunkKey = [savedAt: number, id: string, chunk: number];

/** The part of idb-keyval that is used. */
export interface Database {
  get(key: ChunkKey): Promise<Uint8Array | undefined>;
  set(key: ChunkKey, chunk: Uint8Array): Promise<void>;
  /** In ascending order, so the oldest come first. */
  keys(): Promise<ChunkKey[]>;
  delMany(keys: ChunkKey[]): Promise<void>;
}

const CHUNK_BYTES = 4 * 1024 * 1024;
const KEPT_MILLISECONDS = 7 * 24 * 60 * 60 * 1000;

const chunkStarts = (size: number): number[] =>
  Array.from({ length: Math.ceil(size / CHUNK_BYTES) }, (_, chunk) => chunk * CHUNK_BYTES);

// No key is used for two blobs, so the chunk's number is a safe nonce. WebCrypto is absent on plain HTTP.
const cipherFor = ({ key }: VaultTicket, chunk: number) =>
  chacha20poly1305(Uint8Array.from(key), numberToBytesBE(chunk, 12));

const isFull = (error: unknown): boolean => error instanceof Error && error.name === 'QuotaExceededError';

/**
 * A blob is given up by forgetting its ticket. Its chunks stay until they are old or their room is needed, because a
 * duplicate of the tab may hold the same ticket.
 */
export class Vault {
  constructor(private readonly database: Database) {}

  async put(ticket: VaultTicket, blob: Blob): Promise<void> {
    for (const [chunk, start] of chunkStarts(ticket.size).entries()) {
      const bytes = await bytesOf(blob.slice(start, start + CHUNK_BYTES));
      await this.setChunk([ticket.savedAt, ticket.id, chunk], cipherFor(ticket, chunk).encrypt(bytes));
    }
    const keys = await this.database.keys();
    await this.database.delMany(keys.filter(([savedAt]) => savedAt < ticket.savedAt - KEPT_MILLISECONDS));
  }

  /** Throws if any of it is missing or altered. */
  async get(ticket: VaultTicket): Promise<Blob> {
    const pieces: Blob[] = [];
    for (const chunk of chunkStarts(ticket.size).keys()) {
      const encrypted = await this.database.get([ticket.savedAt, ticket.id, chunk]);
      if (!encrypted) throw new Error('A chunk is missing.');
      pieces.push(blobOf(cipherFor(ticket, chunk).decrypt(encrypted)));
    }
    return new Blob(pieces);
  }

  /** While the browser has no room, deletes the oldest other blob. */
  private async setChunk(key: ChunkKey, encrypted: Uint8Array): Promise<void> {
    try {
      await this.database.set(key, encrypted);
    } catch (error) {
      const others = isFull(error) ? (await this.database.keys()).filter(([, id]) => id !== key[1]) : [];
      const [oldest] = others;
      if (!oldest) throw error;
      await this.database.delMany(others.filter(([, id]) => id === oldest[1]));
      await this.setChunk(key, encrypted);
    }
  }
}
