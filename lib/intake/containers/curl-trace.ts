// What curl writes with --trace or --trace-ascii: a heading for each block of data, and rows with offsets.

import { hexToBytes } from '@noble/hashes/utils.js';
import { bytesToOctets, joinBytes, type Octets, octetsToBytes } from '../../base/octets.ts';
import { mayOpenAt } from '../landmarks.ts';
import { omittedInside } from '../left-out/lines.ts';
import { SESSION } from '../left-out/syntax.ts';
import type { Unwrapped, Wrapped } from '../reader.ts';
import { Refused } from '../refusal.ts';
import { linesWithoutEndings } from '../text-lines.ts';
import { refuseFalseText } from './hex-rows.ts';

// With --trace-time, a time stands before it. "SSL data" repeats the other blocks, encrypted.
const HEADING = /^(?:[\d:.]+ )?(?:\[[\dx-]+\] )?(?:=>|<=) (?<kind>(?:Send|Recv) (?:header|data|SSL data)), \d+ bytes/m;
const ROW = /^[\da-f]{4,8}: (?<digits>(?:[\da-f]{2} ){1,16})/;
const ANY_ROW = /^[\da-f]{4,8}: /;
const ONLY_TEXT =
  'curl’s --trace-ascii prints tabs and 8-bit octets as dots, so the message cannot be checked. Use --trace instead.';

/** Older versions leave the dot that ends an SMTP message out of the trace. */
function missingDot(rows: readonly Uint8Array[]): Uint8Array {
  const sent = bytesToOctets(joinBytes(rows.slice(-5)));
  if (sent.endsWith('\r\n.\r\n')) return new Uint8Array();
  return octetsToBytes(sent.endsWith('\r\n') ? '.\r\n' : '\r\n.\r\n');
}

/** Gives the same conversation as plain text, which the readers of logs then read. */
export function readCurlTrace(wrapped: Wrapped): Unwrapped | null {
  const first = HEADING.exec(wrapped.head);
  if (!first || !mayOpenAt(wrapped.head, first.index)) return null;
  const conversation: Uint8Array[] = [];
  const others: Octets[] = [];
  const betweenRows: Octets[] = [];
  let afterRow = 0;
  let kind = '';
  let hasSentData = false;
  for (const line of linesWithoutEndings(wrapped.text)) {
    const next = HEADING.exec(line)?.groups?.kind;
    if (next === 'Recv header' && hasSentData) conversation.push(missingDot(conversation));
    if (next === 'Recv header' || next === 'Send data') hasSentData = next === 'Send data';
    kind = next ?? kind;
    if (!ANY_ROW.test(line)) others.push(line);
    else if (!kind.endsWith('SSL data')) conversation.push(octetsOfRow(line));
    if (ANY_ROW.test(line) && others.length > afterRow) betweenRows.push(others.slice(afterRow).join(' '));
    if (next || ANY_ROW.test(line)) afterRow = others.length;
  }
  return {
    bytes: joinBytes(conversation),
    notices: [],
    leftOut: others.join('\n'),
    syntax: SESSION,
    omissions: omittedInside(betweenRows),
  };
}

function octetsOfRow(line: Octets): Uint8Array {
  const [row, written] = ROW.exec(line) ?? [];
  if (!row || !written) throw new Refused('damaged-container', ONLY_TEXT);
  const digits = written.replaceAll(' ', '');
  refuseFalseText(line.slice(row.length), digits, line.slice(0, line.indexOf(':')));
  return hexToBytes(digits);
}
