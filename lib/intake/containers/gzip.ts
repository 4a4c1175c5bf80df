import { blobOf } from '../../base/blob.ts';
import { joinBytes } from '../../base/octets.ts';
import { containerNotice, type Unwrapped, type Wrapped } from '../reader.ts';
import { Refused } from '../refusal.ts';
import { takeRoom } from './room.ts';

const damaged = () =>
  new Refused('damaged-container', 'This gzip archive is damaged, was cut short, or has other data after its end.');

/** The platform's decompressor is used because it checks the CRC: damage to the file must not be blamed on a hop. */
export async function readGzip({ bytes, head, room }: Wrapped): Promise<Unwrapped | null> {
  if (!head.startsWith('\x1f\x8b')) return null;
  const stream = blobOf(bytes).stream().pipeThrough(new DecompressionStream('gzip')).getReader();
  const chunks: Uint8Array[] = [];
  try {
    for (let next = await stream.read(); !next.done; next = await stream.read()) {
      takeRoom(room, next.value.length);
      chunks.push(next.value);
    }
  } catch (error) {
    stream.cancel().catch(() => {});
    throw error instanceof Refused ? error : damaged();
  }
  const content = joinBytes(chunks);
  // A gzip file ends with the length of its last member. Node would ignore any text after that.
  const statedLength = new DataView(bytes.buffer, bytes.byteOffset).getUint32(bytes.length - 4, true);
  if (statedLength > content.length) throw damaged();
  return { bytes: content, notices: [containerNotice('a gzip file')] };
}
