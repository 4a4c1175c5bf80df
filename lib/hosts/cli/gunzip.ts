// Unpacks a gzip file as it is read.
import { pipeline } from 'node:stream';
import { constants, createGunzip, gunzipSync } from 'node:zlib';
import type { OpenFile } from './files.ts';

/** What the start of a gzip file unpacks to. Empty if it is damaged. */
export function gunzipStart(head: Uint8Array): Uint8Array {
  try {
    return gunzipSync(head, { finishFlush: constants.Z_SYNC_FLUSH });
  } catch {
    return new Uint8Array();
  }
}

/** Throws if the file is damaged, but possibly only after the last chunk. */
export async function* gunzip(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  let packedOctets = 0;
  async function* counted() {
    for await (const chunk of chunks) {
      packedOctets += chunk.length;
      yield chunk;
    }
  }
  const unpacker = createGunzip({ chunkSize: 256 * 1024 });
  try {
    // An error of the pipeline is thrown by the iteration too.
    yield* pipeline(counted, unpacker, () => {});
    // Node ignores what follows the end if it starts with a zero.
    if (unpacker.bytesWritten === packedOctets) return;
  } catch (error) {
    if (!(error as NodeJS.ErrnoException).code?.startsWith('Z_')) throw error;
  }
  throw new Error(
    'this gzip archive is damaged, was cut short, or has other data after its end. A failure in it may be due to that.',
  );
}

/** The checksum is at the end. Reading up to it first keeps damage to the file from being blamed on a hop. */
export async function refuseDamaged(file: OpenFile): Promise<void> {
  for await (const _chunk of gunzip(file.chunks()));
}
