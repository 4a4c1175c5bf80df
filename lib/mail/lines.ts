import { bytesToOctets, CR, CRLF, LF, type Octets, octetsToBytes } from '../base/octets.ts';

/** Bytes with an index of their CRLF-ended lines. The last line may lack its CRLF. */
export interface Lines {
  bytes: Uint8Array;
  /** Where each line starts, then the length of `bytes`. */
  starts: Uint32Array;
  count: number;
  /** Some CR or LF is not part of a CRLF. */
  hasStrayEndings: boolean;
}

/** The one pass over a body. It skips four octets at a time while none is below 0x0E. */
export function indexLines(bytes: Uint8Array): Lines {
  const { length } = bytes;
  let starts = new Uint32Array(16 + (length >> 6));
  let count = 0;
  let hasStrayEndings = false;

  const visit = (from: number, to: number) => {
    for (let at = from; at < to; at++) {
      const octet = bytes[at];
      if (octet === CR) hasStrayEndings ||= at + 1 === length || bytes[at + 1] !== LF;
      else if (octet !== LF) continue;
      else if (at === 0 || bytes[at - 1] !== CR) hasStrayEndings = true;
      else starts[++count] = at + 1;
    }
    if (count + 8 > starts.length) {
      const larger = new Uint32Array(starts.length * 2);
      larger.set(starts);
      starts = larger;
    }
  };

  const lead = Math.min(length, -bytes.byteOffset & 3);
  const wordCount = (length - lead) >> 2;
  const words = wordCount ? new Int32Array(bytes.buffer, bytes.byteOffset + lead, wordCount) : new Int32Array();
  visit(0, lead);
  for (let index = nextControl(words, 0); index < wordCount; index = nextControl(words, index + 1)) {
    visit(lead + index * 4, lead + index * 4 + 4);
  }
  visit(lead + wordCount * 4, length);
  if (starts[count] !== length) starts[++count] = length;
  return { bytes, starts: starts.subarray(0, count + 1), count, hasStrayEndings };
}

function nextControl(words: Int32Array, from: number): number {
  let index = from;
  for (; index < words.length; index++) {
    const word = words[index] as number;
    if ((word - 0x0e0e0e0e) & ~word & 0x80808080) break;
  }
  return index;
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
