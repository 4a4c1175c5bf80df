import { closeSync, createReadStream, openSync, readFileSync, readSync, statSync } from 'node:fs';
import { largestFile, TOO_LARGE } from '../../base/limits.ts';
import { joinBytes, totalLength } from '../../base/octets.ts';
import { errorText } from '../../base/words.ts';

const REASONS: Record<string, string> = {
  ENOENT: 'there is no such file',
  EISDIR: 'it is a folder',
  EACCES: 'permission was denied',
  ENAMETOOLONG: 'there is no such file',
};
const HEAD_OCTETS = 4096;

/** A file or a pipe of which only the start was read. */
export interface OpenFile {
  /** The first 4 kB, or all of it if it is shorter. */
  head: Uint8Array;
  /** Null for a pipe, which can be read only once. */
  size: number | null;
  /** All of it, from the start. */
  chunks(): AsyncIterable<Uint8Array>;
}

export function cannotRead(path: string, error: unknown): Error {
  const reason = REASONS[(error as NodeJS.ErrnoException).code ?? ''] ?? errorText(error);
  return new Error(`Cannot read ${path === '-' ? 'standard input' : path.slice(0, 200)}: ${reason}`);
}

async function openPipe(stream: AsyncIterable<Uint8Array>): Promise<OpenFile> {
  const rest = stream[Symbol.asyncIterator]();
  const first: Uint8Array[] = [];
  while (totalLength(first) < HEAD_OCTETS) {
    const { done, value } = await rest.next();
    if (done) break;
    first.push(value);
  }
  return {
    head: joinBytes(first).subarray(0, HEAD_OCTETS),
    size: null,
    async *chunks() {
      yield* first;
      yield* { [Symbol.asyncIterator]: () => rest };
    },
  };
}

function readHead(path: string): Uint8Array {
  const descriptor = openSync(path, 'r');
  try {
    const head = new Uint8Array(HEAD_OCTETS);
    return head.subarray(0, readSync(descriptor, head, 0, HEAD_OCTETS, 0));
  } finally {
    closeSync(descriptor);
  }
}

/** Opens a file, or standard input for `-`. */
export async function openFile(path: string): Promise<OpenFile> {
  if (path === '-') return openPipe(process.stdin);
  const stats = statSync(path);
  const chunks = () => createReadStream(path, { highWaterMark: 256 * 1024 });
  return stats.isFile() ? { head: readHead(path), size: stats.size, chunks } : openPipe(chunks());
}

async function readStream(stream: AsyncIterable<Uint8Array>, limit: number): Promise<Uint8Array> {
  const chunks: Uint8Array[] = [];
  let length = 0;
  for await (const chunk of stream) {
    length += chunk.length;
    if (length > limit) throw new Error(TOO_LARGE);
    chunks.push(chunk);
  }
  return joinBytes(chunks);
}

/** A file that is too large is refused unread. */
export async function readWhole(path: string, { size, chunks }: OpenFile): Promise<Uint8Array> {
  const limit = largestFile(path);
  if (size !== null && size > limit) throw new Error(TOO_LARGE);
  const content = size === null ? await readStream(chunks(), limit) : readFileSync(path);
  // A plain view, since Buffer's `slice` does not copy and Uint8Array's does.
  return new Uint8Array(content.buffer, content.byteOffset, content.length);
}

/** The octets of a file, or of standard input for `-`. */
export async function readOctets(path: string): Promise<Uint8Array> {
  try {
    return await readWhole(path, await openFile(path));
  } catch (error) {
    throw cannotRead(path, error);
  }
}
