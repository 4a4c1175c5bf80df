// Octets in the rows of xxd, hexdump, od, Wireshark and Format-Hex.

import { hexToBytes } from '@noble/hashes/utils.js';
import type { Octets } from '../../base/octets.ts';
import { doubtIfCut, endsInsideLine } from '../cut-copy.ts';
import { isWorthReading } from '../is-mail.ts';
import { mayOpenAt } from '../landmarks.ts';
import { containerNotice, type Room, type Unwrapped, type Wrapped } from '../reader.ts';
import { linesWithoutEndings } from '../text-lines.ts';
import { readRows } from './hex-rows.ts';

// An offset of zero, and a first octet.
const FIRST_ROW = /^[ \t]{0,80}(?:0x)?0{4,16}(?::|h:|[ \t])[ \t]{0,80}[\da-f]{2}/im;
const WORDS_ROW = /^\s*\S+(?: +[\da-f]{4})+(?:\s|$)/i;
// One row is too short for mail, and may be any line that starts with zeros.
const TWO_ROWS = new RegExp(String.raw`${FIRST_ROW.source}.{0,2000}\r{0,8}\n[ \t]{0,80}(?:\*|(?:0x)?[\da-f]{4})`, 'im');

/** Without options, hexdump and od -x print 16-bit words with the low octet last. */
const swapPairs = (bytes: Uint8Array): Uint8Array => bytes.map((_, at) => bytes[at ^ 1] ?? 0);

/** The octets of the first dump in `text`, whatever they are. Throws `Refused` if the dump is damaged. */
export function decodeHexDump(text: Octets, room: Room) {
  const start = FIRST_ROW.exec(text)?.index;
  if (start === undefined) return null;
  const lines = linesWithoutEndings(text.slice(start));
  const rows = readRows(lines, room);
  if (!rows) return null;
  const padded = hexToBytes(rows.digits);
  return {
    bytes: padded.subarray(0, rows.length),
    /** The other way to read a dump whose digits are in groups of four. */
    asWords: WORDS_ROW.test(lines[0] ?? '') ? swapPairs(padded).subarray(0, rows.length) : null,
    leftOut: text.slice(0, start) + lines.slice(rows.lines).join('\n'),
    endsWithFullRow: rows.endsWithFullRow,
  };
}

export function readHexDump(wrapped: Wrapped): Unwrapped | null {
  const start = TWO_ROWS.exec(wrapped.head)?.index;
  const dump = start !== undefined && mayOpenAt(wrapped.head, start) && decodeHexDump(wrapped.text, wrapped.room);
  if (!dump) return null;
  const { asWords, leftOut } = dump;
  const bytes = asWords && !isWorthReading(dump.bytes) && isWorthReading(asWords) ? asWords : dump.bytes;
  const mayBeCut = dump.endsWithFullRow || endsInsideLine(bytes);
  return { bytes, notices: [containerNotice('a hex dump', { leftOut })], leftOut, doubt: doubtIfCut(mayBeCut) };
}
