import { createReadStream, readFileSync, statSync } from 'node:fs';
import { largestFile, TOO_LARGE } from '../base/limits.ts';
import { joinBytes } from '../base/octets.ts';
import { errorText } from '../base/words.ts';

const REASONS: Record<string, string> = {
  ENOENT: 'there is no such file',
  EISDIR: 'it is a folder',
  EACCES: 'permission was denied',
  ENAMETOOLONG: 'there is no such file',
};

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

/** The octets of a file, or of standard input for `-`. A file that is too large is refused unread. */
export async function readOctets(path: string): Promise<Uint8Array> {
  const limit = largestFile(path);
  try {
    if (path === '-') return await readStream(process.stdin, limit);
    const stats = statSync(path);
    if (stats.size > limit) throw new Error(TOO_LARGE);
    const content = stats.isFile() ? readFileSync(path) : await readStream(createReadStream(path), limit);
    // A plain view, since Buffer's `slice` does not copy and Uint8Array's does.
    return new Uint8Array(content.buffer, content.byteOffset, content.length);
  } catch (error) {
    const reason = REASONS[(error as NodeJS.ErrnoException).code ?? ''] ?? errorText(error);
    throw new Error(`Cannot read ${path === '-' ? 'standard input' : path.slice(0, 200)}: ${reason}`);
  }
}
