const [CR, LF, DOT] = [0x0d, 0x0a, 0x2e];

type Position = 'line start' | 'text' | 'after CR' | 'after first dot' | 'after first dot and CR';

function positionAfter(octet: number, position: Position): Position {
  if (octet === CR) return 'after CR';
  return octet === LF && position === 'after CR' ? 'line start' : 'text';
}

/**
 * Reads what follows DATA as RFC 5321 §4.5.2 says: only CRLF ends a line, the dot that starts a line is
 * dropped, and a line of one dot ends the message. Every other octet is kept.
 */
export class DataDecoder {
  private position: Position = 'line start';

  /** `rest` is what follows the end of the message, or null if the message goes on. */
  decode(chunk: Buffer): { octets: Buffer; rest: Buffer | null } {
    // One more, for a CR that the last chunk held back.
    const output = Buffer.allocUnsafe(chunk.length + 1);
    let length = 0;
    for (let at = 0; at < chunk.length; at++) {
      const octet = chunk[at] ?? 0;
      if (this.position === 'after first dot and CR') {
        if (octet === LF) return { octets: output.subarray(0, length), rest: chunk.subarray(at + 1) };
        output[length++] = CR;
      }
      if (this.position === 'line start' && octet === DOT) this.position = 'after first dot';
      else if (this.position === 'after first dot' && octet === CR) this.position = 'after first dot and CR';
      else {
        output[length++] = octet;
        this.position = positionAfter(octet, this.position);
      }
    }
    return { octets: output.subarray(0, length), rest: null };
  }
}
