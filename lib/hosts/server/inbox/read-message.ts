import type { Readable } from 'node:stream';
import type { InboxStore } from './store.ts';

/** Copies, because a list of the chunks themselves would cost far more than their length if they were tiny. */
function append(buffer: Buffer, length: number, chunk: Buffer): Buffer {
  const needed = length + chunk.length;
  const target = needed <= buffer.length ? buffer : Buffer.concat([buffer], Math.ceil(needed * 1.5));
  chunk.copy(target, length);
  return target;
}

/**
 * Reads one message to its end, since SMTP has no reply before that. Past a limit, the rest is thrown away as it
 * comes. Rejects if the sender goes away first.
 */
export async function readMessage(
  stream: Readable,
  store: InboxStore,
  largest: number,
): Promise<Buffer | 'too large' | 'no room'> {
  let buffer: Buffer | null = Buffer.alloc(0);
  let received = 0;
  let reserved = 0;
  try {
    for await (const chunk of stream as AsyncIterable<Buffer>) {
      received += chunk.length;
      if (buffer && received <= largest && store.reserve(chunk.length)) {
        buffer = append(buffer, reserved, chunk);
        reserved = received;
      } else {
        buffer = null;
        store.release(reserved);
        reserved = 0;
      }
    }
  } finally {
    store.release(reserved);
  }
  if (received > largest) return 'too large';
  return buffer ? Buffer.from(buffer.subarray(0, received)) : 'no room';
}
