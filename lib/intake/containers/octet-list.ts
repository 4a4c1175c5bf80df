// Octets as numbers without offsets: plain hex digits, or a list of hex or decimal values.

import { hexToBytes } from '@noble/hashes/utils.js';
import type { Octets } from '../../base/octets.ts';
import { doubtIfCut, endsInsideLine, endsWithFullRow } from '../cut-copy.ts';
import { isWorthReading } from '../is-mail.ts';
import { omittedCode } from '../left-out/code.ts';
import { containerNotice, type Unwrapped, type Wrapped } from '../reader.ts';
import { Refused } from '../refusal.ts';

// Up to the bracket before the first number, as in "unsigned char a[] = {" or "Uint8Array(9) [". Or Node's "<Buffer".
const OPENING = /^\s*<Buffer|^[^\n]{0,200}?[{[](?=\s*(?:0x|-)?[\da-f]{1,3}[\s,]+[\da-f-])/i;
const CLOSING = /[}\]>]/;
// What may stand before or between hex digits.
const HEX_MARKS = /[0\\]x|[\s,:]+/gi;
const SAMPLE = 400_000;

function readHexDigits(text: Octets): Uint8Array | null {
  const digits = text.replace(HEX_MARKS, '');
  return /[^\da-f]/i.test(digits) || digits.length % 2 ? null : hexToBytes(digits);
}

/** In a list, a number may lack its leading zero, and Java's may be negative. */
function readNumbers(list: Octets, radix: 10 | 16): Uint8Array | null {
  const bytes = new Uint8Array((list.length + 1) >> 1);
  const number = radix === 10 ? /[\s,]*(-?\d{1,3})(?![^\s,])/y : /[\s,]*(?:0x)?([\da-f]{1,2})(?![^\s,])/iy;
  let length = 0;
  let end = 0;
  for (let match = number.exec(list); match; match = number.exec(list)) {
    const octet = Number.parseInt(match[1] ?? '', radix);
    if (octet < -128 || octet > 255) return null;
    bytes[length++] = octet;
    end = number.lastIndex;
  }
  return /[^\s,]/.test(list.slice(end)) ? null : bytes.subarray(0, length);
}

/** Each returns null when the list is not in that notation. */
export const LIST_NOTATIONS = {
  hexDigits: readHexDigits,
  hexNumbers: (list: Octets) => readNumbers(list, 16),
  decimalNumbers: (list: Octets) => readNumbers(list, 10),
};

/** The numbers in `text`, without any brackets and the code around those. */
export function findList(text: Octets): { list: Octets; before: Octets; after: Octets } {
  const before = OPENING.exec(text)?.[0] ?? '';
  const [list = ''] = text.slice(before.length).split(CLOSING, 1);
  if (/\.{3} \d+ more \w+\s*$/.test(list.slice(-60)))
    throw new Refused(
      'damaged-container',
      'These octets were cut short when they were printed. Write them to a file instead.',
    );
  return { list, before, after: text.slice(before.length + list.length) };
}

/** The last place up to `limit` at which the list can be cut between two octets. */
function lastBreak(list: Octets, limit: number): number {
  const cut = Math.max(...[' ', ',', ':', '\n', '\\'].map((mark) => list.lastIndexOf(mark, limit)));
  return cut > limit / 2 ? cut : limit - (list.slice(0, limit).replace(HEX_MARKS, '').length % 2);
}

export function startsLikeHexMail(text: Octets): boolean {
  const digits = /^[\da-f]*/i.exec(text.slice(0, SAMPLE))?.[0] ?? '';
  return isWorthReading(hexToBytes(digits.slice(0, digits.length - (digits.length % 2))));
}

export function readOctetList(wrapped: Wrapped): Unwrapped | null {
  const opening = OPENING.exec(wrapped.head)?.[0] ?? '';
  const sample = wrapped.head.slice(opening.length, opening.length + 400);
  if (!/^[\da-f-]{32}/i.test(sample.replace(HEX_MARKS, ''))) return null;
  const { list, after } = findList(wrapped.text);
  // The start of the list tells its notation, so that a long list is read only once.
  const start = list.length > SAMPLE ? list.slice(0, lastBreak(list, SAMPLE)) : list;
  const read = Object.values(LIST_NOTATIONS).find((each) => isWorthReading(each(start) ?? new Uint8Array()));
  const bytes = read?.(list);
  if (!bytes) return null;
  const mayBeCut = !after && (opening !== '' || endsInsideLine(bytes) || endsWithFullRow(list));
  return {
    bytes,
    notices: [containerNotice('a list of octets')],
    omissions: omittedCode(opening + after),
    doubt: doubtIfCut(mayBeCut),
  };
}
