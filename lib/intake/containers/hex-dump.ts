// Octets in the rows of xxd, hexdump, od, Wireshark and Format-Hex.

import { hexToBytes } from '@noble/hashes/utils.js';
import { doubtIfCut, endsInsideLine } from '../cut-copy.ts';
import { isWorthReading } from '../is-mail.ts';
import { mayOpenAt } from '../landmarks.ts';
import { containerNotice, type Unwrapped, type Wrapped } from '../reader.ts';
import { linesWithoutEndings } from '../text-lines.ts';
import { readRows } from './hex-rows.ts';

// An offset of zero, and a first octet.
const FIRST_ROW = /^[ \t]{0,80}(?:0x)?0{4,16}(?::|h:|[ \t])[ \t]{0,80}[\da-f]{2}/im;

/** Without options, hexdump and od -x print 16-bit words with the low octet last. */
const swapPairs = (bytes: Uint8Array): Uint8Array => bytes.map((_, at) => bytes[at ^ 1] ?? 0);

export function readHexDump(wrapped: Wrapped): Unwrapped | null {
  const start = FIRST_ROW.exec(wrapped.head)?.index;
  if (start === undefined || !mayOpenAt(wrapped.head, start)) return null;
  const lines = linesWithoutEndings(wrapped.text.slice(start));
  const rows = readRows(lines, wrapped.room);
  if (!rows) return null;
  const inOrder = hexToBytes(rows.digits);
  const isSwapped = !isWorthReading(inOrder) && isWorthReading(swapPairs(inOrder.subarray(0, 65_536)));
  const bytes = (isSwapped ? swapPairs(inOrder) : inOrder).subarray(0, rows.length);
  const leftOut = wrapped.text.slice(0, start) + lines.slice(rows.lines).join('\n');
  const mayBeCut = rows.endsWithFullRow || endsInsideLine(bytes);
  return { bytes, notices: [containerNotice('a hex dump', { leftOut })], leftOut, doubt: doubtIfCut(mayBeCut) };
}
