import { bytesToOctets, LF } from '../base/octets.ts';
import { alignLines } from './align.ts';
import { diffView } from './diff.ts';
import type { DiffSide } from './line-diff.ts';
import { LONGEST_ROW, linePieces, type View } from './rows.ts';

const HEX_WIDTH = 16;

/** Lines with their endings, whatever those are. A very long line is continued on the next row. */
function exactLines(bytes: Uint8Array): DiffSide {
  const starts = [0];
  for (let at = 0; at < bytes.length; ) {
    const found = bytes.subarray(at, at + LONGEST_ROW).indexOf(LF);
    at = Math.min(bytes.length, at + (found < 0 ? LONGEST_ROW : found + 1));
    starts.push(at);
  }
  return {
    length: starts.length - 1,
    line: (index) => bytesToOctets(bytes.subarray(starts[index], starts[index + 1])),
    label: (index) => `${index + 1}`,
  };
}

/** Octets as text, with line endings, tabs and trailing spaces made visible. */
export function exactView(bytes: Uint8Array): View {
  const { length, line, label } = exactLines(bytes);
  return {
    length,
    row: (index) => ({ kind: 'plain', label: label?.(index), pieces: linePieces(line(index), [], { exact: true }) }),
  };
}

export const hexView = (bytes: Uint8Array): View => ({
  length: Math.ceil(bytes.length / HEX_WIDTH),
  row(index) {
    const octets = [...bytes.subarray(index * HEX_WIDTH, (index + 1) * HEX_WIDTH)];
    const hex = octets
      .map((octet, at) => (at === HEX_WIDTH / 2 ? ' ' : '') + octet.toString(16).padStart(2, '0'))
      .join(' ');
    const text = octets.map((octet) => (octet >= 32 && octet < 127 ? String.fromCharCode(octet) : '.')).join('');
    return {
      kind: 'plain',
      label: (index * HEX_WIDTH).toString(16).padStart(4, '0'),
      pieces: [{ text: `${hex.padEnd(HEX_WIDTH * 3)}  ${text}` }],
    };
  },
});

export function bytesDiffView(earlier: Uint8Array, later: Uint8Array, opened: readonly string[]): View {
  const [before, after] = [exactLines(earlier), exactLines(later)];
  return diffView({ before, after, runs: alignLines(before, after), noun: 'line' }, { id: 'd', opened, exact: true });
}
