import { LIMITS } from '../base/limits.ts';
import { bytesToOctets, CR, CRLF, LF, type Octets, octetsToBytes } from '../base/octets.ts';

/** Bytes with an index of their CRLF-ended lines. The last line may lack its CRLF. */
export interface Lines {
  bytes: Uint8Array;
  /** Where each line starts, then the length of `bytes`. */
  starts: Uint32Array;
  /** At most one more than `LIMITS.bodyLines`. That last line then holds all the rest. */
  count: number;
  /** Some CR or LF is not part of a CRLF. */
  hasStrayEndings: boolean;
}

/** Finds the lines in one pass. For speed, it skips four octets at a time while none can be CR or LF. */
export function indexLines(bytes: Uint8Array): Lines {
  const { length } = bytes;
  const view = new DataView(bytes.buffer, bytes.byteOffset, length);
  let starts = new Uint32Array(16 + (length >> 6));
  let count = 0;
  let hasStrayEndings = false;
  for (let at = nextControl(view, 0); at < length; at = nextControl(view, at + 1)) {
    const octet = bytes[at];
    if (octet === CR && at + 1 < length && bytes[at + 1] === LF) {
      starts[++count] = ++at + 1;
      if (count === LIMITS.bodyLines) break;
      if (count + 2 === starts.length) starts = doubled(starts);
    } else if (octet === CR || octet === LF) hasStrayEndings = true;
  }
  if (starts[count] !== length) starts[++count] = length;
  return { bytes, starts: starts.subarray(0, count + 1), count, hasStrayEndings };
}

function doubled(array: Uint32Array): Uint32Array<ArrayBuffer> {
  const larger = new Uint32Array(array.length * 2);
  larger.set(array);
  return larger;
}

/** The offset of the next octet below 0x0E, such as CR or LF. The last three octets are not tested, and each counts. */
function nextControl(view: DataView, from: number): number {
  const lastWord = view.byteLength - 4;
  let at = from;
  for (; at <= lastWord; at += 4) {
    const word = view.getInt32(at, true);
    // Such an octet borrows in the subtraction, which sets its top bit. The lowest bit set marks the first of them.
    const marks = (word - 0x0e0e0e0e) & ~word & 0x80808080;
    if (marks) return at + ((31 - Math.clz32(marks & -marks)) >> 3);
  }
  return at;
}

/** Lines `from` up to `to`, counted from 0, with their endings. */
export const sliceLines = ({ bytes, starts }: Lines, from: number, to: number): Uint8Array =>
  bytes.subarray(starts[from], starts[to]);

export const endsInCrlf = (bytes: Uint8Array): boolean => bytes.at(-2) === CR && bytes.at(-1) === LF;

/** One line without its CRLF. */
export function lineAt(lines: Lines, index: number): Uint8Array {
  const line = sliceLines(lines, index, index + 1);
  return endsInCrlf(line) ? line.subarray(0, -2) : line;
}

export function splitLines(bytes: Uint8Array): Octets[] {
  const lines = bytesToOctets(bytes).split(CRLF);
  if (lines.at(-1) === '') lines.pop();
  return lines;
}

export const joinLines = (lines: readonly Octets[]): Uint8Array =>
  octetsToBytes(lines.length ? lines.join(CRLF) + CRLF : '');
