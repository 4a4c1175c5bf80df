// Splits an mbox as it is read, at the places where `readMbox` splits a whole one.
import { LIMITS } from '../../base/limits.ts';
import { bytesToOctets, joinBytes } from '../../base/octets.ts';
import { laterMboxEntries, SEPARATOR_OCTETS } from './mbox.ts';

export interface MboxEntry {
  /** From its "From " line up to the next. Null if that is over the limit. */
  bytes: Uint8Array | null;
  isLast: boolean;
}

/** Collects one entry, and lets go of it once it is over the limit. */
class EntryPieces {
  private pieces: Uint8Array[] = [];
  private length = 0;

  constructor(private readonly limit: number) {}

  add(piece: Uint8Array): void {
    this.length += piece.length;
    if (this.length > this.limit) this.pieces = [];
    else this.pieces.push(piece);
  }

  take(): Uint8Array | null {
    const bytes = this.length > this.limit ? null : joinBytes(this.pieces);
    this.pieces = [];
    this.length = 0;
    return bytes;
  }
}

/** `chunks` must start with an entry. The default limit is that of a message, with room for its "From " line. */
export async function* splitMbox(
  chunks: AsyncIterable<Uint8Array> | Iterable<Uint8Array>,
  limit = LIMITS.messageBytes + SEPARATOR_OCTETS,
): AsyncGenerator<MboxEntry> {
  const entry = new EntryPieces(limit);
  // The last octets read, in which the next chunk may complete a separator.
  let undecided: Uint8Array = new Uint8Array();
  for await (const chunk of chunks) {
    const bytes = joinBytes([undecided, chunk]);
    let start = 0;
    for (const next of laterMboxEntries(bytesToOctets(bytes))) {
      entry.add(bytes.subarray(start, next));
      yield { bytes: entry.take(), isLast: false };
      start = next;
    }
    const end = Math.max(start, bytes.length - SEPARATOR_OCTETS);
    entry.add(bytes.subarray(start, end));
    undecided = bytes.subarray(end);
  }
  entry.add(undecided);
  yield { bytes: entry.take(), isLast: true };
}
