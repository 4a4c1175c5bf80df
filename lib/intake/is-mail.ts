// The first door. Input that a mail program would open as mail is that mail, whatever its body holds.
import { bytesToOctets, type Octets } from '../base/octets.ts';
import { startsField } from '../mail/message.ts';
import { isKnownField, isMboxSeparator, isTransportField } from './landmarks.ts';
import type { Wrapped } from './reader.ts';

const LINE_END = /\r{0,8}\n|\r/;
// The look-aheads keep the CR and the LF of one CRLF from counting as two endings.
const EMPTY_LINE = /(?:\n|\r(?!\r{0,7}\n))(?:\r{0,8}\n|\r)/;

/** The lines before the first empty one, whatever they end in. */
const headerLines = (text: Octets): Octets[] => (text.split(EMPTY_LINE, 1)[0] ?? '').split(LINE_END);

function isMailHeader(lines: readonly Octets[]): boolean {
  const [first = ''] = lines;
  // A tar archive starts with a file name, which may hold a colon, and then zeros.
  if (!startsField(first) || first.includes('\0')) return false;
  if (lines.some((line) => /^from[ \t]*:/i.test(line))) return true;
  return lines.some(isTransportField) && lines.filter(startsField).length > 1;
}

/** It opens with a header field of any name, and that header has a From, or at least the fields of real mail. */
export function isMailAsItStands(wrapped: Wrapped): boolean {
  if (!startsField(wrapped.head)) return false;
  const headerIsInHead = EMPTY_LINE.test(wrapped.head);
  return isMailHeader(headerLines(headerIsInHead ? wrapped.head : wrapped.text));
}

/** Whether octets that were decoded on a guess, as from base64, are worth reading on. */
export function startsLikeMail(bytes: Uint8Array): boolean {
  const head = bytesToOctets(bytes.subarray(0, 65_536)).replace(/^(?:\xef\xbb\xbf)?[\r\n]*/, '');
  const lines = headerLines(head);
  if (isMboxSeparator(lines[0])) return true;
  return isMailHeader(lines) && (lines.filter(isKnownField).length > 1 || lines.some(isTransportField));
}

export const startsLikeArchive = (bytes: Uint8Array): boolean =>
  /^(?:\x1f\x8b\x08|PK\x03\x04|\xd0\xcf\x11\xe0)/.test(bytesToOctets(bytes.subarray(0, 4)));
