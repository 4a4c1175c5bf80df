// Octets in hex: plain, as a list of 0x values, or in the rows of xxd, hexdump, od, Wireshark and Format-Hex.
import { hexToBytes } from '@noble/hashes/utils.js';
import type { Octets } from '../../base/octets.ts';
import { startsLikeArchive, startsLikeMail } from '../is-mail.ts';
import { mayOpenAt } from '../landmarks.ts';
import { containerNotice, type Unwrapped, type Wrapped } from '../reader.ts';
import { Refused } from '../refusal.ts';
import { takeRoom } from './room.ts';

const FIRST_ROW = /^[ \t]*(?:0x)?0{4,16}(?::|h:|[ \t])[ \t]*[\da-f]{2}/im;
const ROW = /^[ \t]*(?:0x)?([\da-f]{4,16})(?:h?:|(?=[ \t])|$)(.*)$/i;
// Groups of hex digits, up to the wider gap that comes before the column of text. Some dumps have one gap of two spaces.
const GROUP = /[ \t]{1,3}(?:- )?((?:[\da-f]{2})+)(?![^\s-])-?/iy;

/** The hex digits of a row, at most `most` octets of them, that stand left of `edge`. */
function digitsIn(row: Octets, most: number, edge = row.length): { digits: string; edge: number } {
  const text = row.slice(0, edge).replace(/(?<=[\da-f]{2})-(?=[\da-f]{2})/i, ' ');
  let [digits, end] = ['', 0];
  GROUP.lastIndex = 0;
  for (let match = GROUP.exec(text); match && digits.length < most * 2; match = GROUP.exec(text)) {
    digits += match[1];
    end = GROUP.lastIndex;
  }
  return { digits, edge: end };
}

/** Offsets are in hex, except in od's, which are octal. The second row's tells which, and how long a row is. */
function layoutOf(first: Octets, secondOffset: string): { radix: number; width: number; edge: number } | null {
  for (const radix of [16, 10, 8]) {
    const width = Number.parseInt(secondOffset, radix);
    const { digits, edge } = digitsIn(first, width);
    if (width > 0 && digits.length === width * 2) return { radix, width, edge };
  }
  return null;
}

const gapAt = (offset: string) =>
  new Refused('damaged-container', `This hex dump has rows missing or damaged before offset ${offset}.`);

/** Reads rows until a line is not one. Returns their digits, and how many lines they took. */
function readRows(
  lines: readonly Octets[],
  room: Wrapped['room'],
): { digits: string; length: number; lines: number } | null {
  const layout = layoutOf(ROW.exec(lines[0] ?? '')?.[2] ?? '', ROW.exec(lines[1] ?? '')?.[1] ?? '');
  if (!layout) return null;
  const rows: string[] = [];
  let [length, index] = [0, 0];
  for (; index < lines.length; index++) {
    if (lines[index] === '*') continue;
    const [, written, rest = ''] = ROW.exec(lines[index] ?? '') ?? [];
    if (written === undefined) break;
    const offset = Number.parseInt(written, layout.radix);
    // A "*" stands for rows that repeat the one above.
    if (lines[index - 1] === '*' && offset > length) {
      takeRoom(room, offset - length);
      rows.push((rows.at(-1) ?? '').slice(-layout.width * 2).repeat(Math.floor((offset - length) / layout.width)));
      length += (rows.at(-1)?.length ?? 0) / 2;
    }
    const { digits } = digitsIn(rest, layout.width, layout.edge);
    // A last row with no digits gives the length. A dump of 16-bit words may have padded one octet beyond it.
    if (offset !== length && (digits || offset !== length - 1)) throw gapAt(written);
    rows.push(digits);
    length = offset + digits.length / 2;
  }
  return { digits: rows.join(''), length, lines: index };
}

const isWorthReading = (bytes: Uint8Array): boolean => startsLikeMail(bytes) || startsLikeArchive(bytes);

function readDump(wrapped: Wrapped): Unwrapped | null {
  const start = FIRST_ROW.exec(wrapped.head)?.index;
  if (start === undefined || !mayOpenAt(wrapped.head, start)) return null;
  const lines = wrapped.text.slice(start).split(/\r*\n/);
  const rows = readRows(lines, wrapped.room);
  if (!rows) return null;
  const inOrder = hexToBytes(rows.digits);
  // Without options, hexdump and od -x print 16-bit words with the low octet last.
  const swapped = inOrder.map((_, at) => inOrder[at ^ 1] ?? 0);
  const bytes = isWorthReading(swapped) && !isWorthReading(inOrder) ? swapped : inOrder;
  const leftOut = wrapped.text.slice(0, start) + lines.slice(rows.lines).join('\n');
  return { bytes: bytes.subarray(0, rows.length), notices: [containerNotice('a hex dump', { leftOut })], leftOut };
}

function readBareHex(wrapped: Wrapped): Unwrapped | null {
  const declaration = /^[^{}\n]{0,200}\{(?=\s*0x)|^\s*(?:\[|<Buffer)/.exec(wrapped.head)?.[0] ?? '';
  const toDigits = (text: Octets) => text.replace(/0x|[\s,:]+/gi, '');
  if (!/^[\da-f]{32}/i.test(toDigits(wrapped.head.slice(declaration.length, declaration.length + 400)))) return null;
  const [list = ''] = wrapped.text.slice(declaration.length).split(/[}\]>]/, 1);
  const digits = toDigits(list);
  if (/[^\da-f]/i.test(digits) || digits.length % 2) return null;
  const bytes = hexToBytes(digits);
  const leftOut = declaration + wrapped.text.slice(declaration.length + list.length);
  return isWorthReading(bytes) ? { bytes, notices: [containerNotice('hex')], leftOut } : null;
}

export const readHexDump = (wrapped: Wrapped): Unwrapped | null => readDump(wrapped) ?? readBareHex(wrapped);
