// The rows of a hex dump: an offset, groups of hex digits, and perhaps the same octets as text.
import { hexToBytes } from '@noble/hashes/utils.js';
import { bytesToOctets, type Octets } from '../../base/octets.ts';
import type { Room } from '../reader.ts';
import { Refused } from '../refusal.ts';
import { takeRoom } from './room.ts';

const ROW = /^[ \t]{0,80}(?:0x)?(?<offset>[\da-f]{4,16})(?:h?:|(?=[ \t])|$)(?<rest>.{0,2000})$/i;
// One group of digits. Some dumps put a dash between the two halves of a row.
const GROUP = /[ \t]{1,4}(?:- )?((?:[\da-f]{2})+)(?![^\s-])-?/iy;
const DASH_BETWEEN_DIGITS = /(?<=[\da-f]{2})-(?=[\da-f]{2})/i;
// Stands for rows that repeat the one above.
const REPEAT = '*';
const RADIXES = [16, 10, 8];
const USUAL_WIDTH = 16;

interface Layout {
  /** Of the offsets. */
  radix: number;
  /** The octets in a full row. */
  width: number;
  /** The column at which the digits end. */
  edge: number;
}

export interface Rows {
  digits: string;
  /** The octets that they hold. A dump of 16-bit words may have padded one more. */
  length: number;
  /** How many lines they took. */
  lines: number;
  /** Neither a shorter row nor a last offset shows that the dump ends here. */
  endsWithFullRow: boolean;
}

const offsetOf = (line: Octets | undefined, radix: number): number =>
  Number.parseInt(ROW.exec(line ?? '')?.groups?.offset ?? '', radix);

/** The hex digits of at most `width` octets that stand left of `edge`, and where they end. */
function digitsIn(row: Octets, width: number, edge = row.length): { digits: string; end: number } {
  const text = row.slice(0, edge).replace(DASH_BETWEEN_DIGITS, ' ');
  let digits = '';
  let end = 0;
  GROUP.lastIndex = 0;
  for (let match = GROUP.exec(text); match && digits.length < width * 2; match = GROUP.exec(text)) {
    digits += match[1];
    end = GROUP.lastIndex;
  }
  return { digits, end };
}

/** Offsets are mostly in hex, but od's are octal. The second row's offset tells which, and how long a row is. */
function layoutOf(lines: readonly Octets[]): Layout | null {
  const firstRow = ROW.exec(lines[0] ?? '')?.groups?.rest ?? '';
  for (const radix of RADIXES) {
    const width = offsetOf(lines[1], radix);
    const { digits, end } = digitsIn(firstRow, width);
    if (width > 0 && digits.length === width * 2) return { radix, width, edge: end };
  }
  return layoutOfLoneRow(firstRow, lines);
}

/** The first row is the only one, or is repeated. Its digits then end where a gap sets off the column of text. */
function layoutOfLoneRow(firstRow: Octets, lines: readonly Octets[]): Layout | null {
  const isRepeated = lines[1] === REPEAT;
  if (!isRepeated && lines.slice(1, 3).some((line) => ROW.exec(line)?.groups?.rest?.trim())) return null;
  const gap = /^\s*[\da-f]{4}/i.test(firstRow) ? /(?<=\S) {2}/ : /(?<=\S) {3}/;
  const { digits, end } = digitsIn(firstRow.split(gap, 1)[0] ?? '', USUAL_WIDTH);
  const width = digits.length / 2;
  if (!width) return null;
  // Each row starts where the one above it ends, or one octet earlier if that was padded.
  const [offsetAt, rowAt] = isRepeated ? [3, 2] : [1, 0];
  const row = digitsIn(ROW.exec(lines[rowAt] ?? '')?.groups?.rest ?? '', width, end).digits.length / 2;
  const fits = (radix: number) =>
    [row, row - 1].includes(offsetOf(lines[offsetAt], radix) - offsetOf(lines[rowAt], radix));
  // Where the offsets do not tell, only od has seven digits before single octets.
  const likeliest = /^0{7} [\da-f]{2} /.test(lines[0] ?? '') ? 8 : 16;
  return { radix: [likeliest, ...RADIXES].find(fits) ?? likeliest, width, edge: end };
}

/** People read the column of text, so it must not say anything that the digits do not. */
export function refuseFalseText(column: Octets, digits: string, offset: string): void {
  // Wireshark splits the column in halves, and a paste may join its spaces.
  const lettersOf = (text: Octets) => text.replace(/[^a-z\d]/gi, '');
  const shown = lettersOf(column);
  if (!shown || lettersOf(bytesToOctets(hexToBytes(digits))).includes(shown)) return;
  throw new Refused('damaged-container', `In this hex dump, the text at offset ${offset} is not what the digits say.`);
}

/** Reads rows until a line is not one. */
export function readRows(lines: readonly Octets[], room: Room): Rows | null {
  const layout = layoutOf(lines);
  if (!layout) return null;
  const { radix, width, edge } = layout;
  const rows: string[] = [];
  let length = 0;
  let index = 0;
  for (; index < lines.length; index++) {
    if (lines[index] === REPEAT) continue;
    const { offset: written, rest = '' } = ROW.exec(lines[index] ?? '')?.groups ?? {};
    if (written === undefined) break;
    const offset = Number.parseInt(written, radix);
    if (lines[index - 1] === REPEAT && offset > length) {
      takeRoom(room, offset - length);
      const repeated = (rows.at(-1) ?? '').slice(-width * 2).repeat(Math.floor((offset - length) / width));
      rows.push(repeated);
      length += repeated.length / 2;
    }
    const { digits, end } = digitsIn(rest, width, edge);
    // A last row with no digits gives the length, which is one less if the last word was padded.
    const isUnpaddedLength = !digits && offset === length - 1;
    if (offset !== length && !isUnpaddedLength)
      throw new Refused('damaged-container', `This hex dump has rows missing or damaged before offset ${written}.`);
    refuseFalseText(rest.slice(end), digits, written);
    rows.push(digits);
    length = offset + digits.length / 2;
  }
  return { digits: rows.join(''), length, lines: index, endsWithFullRow: rows.at(-1)?.length === width * 2 };
}
