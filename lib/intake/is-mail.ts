// If a mail program would open the input as mail, so do we, even if its body holds another message.

import { bytesToOctets, type Octets } from '../base/octets.ts';
import { type Message, startsField } from '../mail/message.ts';
import { readTarHeader } from './containers/tar-header.ts';
import { isKnownField, isMboxSeparator, isTransportField } from './landmarks.ts';
import type { Wrapped } from './reader.ts';

const LINE_END = /\r{0,8}\n|\r/;
// The look-ahead keeps the CR and the LF of one CRLF from counting as two endings.
const EMPTY_LINE = /(?:\n|\r(?!\r{0,7}\n))(?:\r{0,8}\n|\r)/;
const FROM_LINE = /^from[ \t]*:/im;
const MOST_LINES_READ = 10_000;

/** The text before the first empty line, whatever the lines end in. */
const headerOf = (text: Octets): Octets => text.split(EMPTY_LINE, 1)[0] ?? '';

/** It opens with a header field of any name, and that header has a From, or at least the fields of real mail. */
export function opensWithHeader(text: Octets): boolean {
  if (!startsField(text)) return false;
  const header = headerOf(text);
  const lines = header.split(LINE_END, MOST_LINES_READ);
  // A tar archive starts with a file name, which may hold a colon, and then zeros.
  if (lines[0]?.includes('\0')) return false;
  return FROM_LINE.test(header) || (lines.some(isTransportField) && lines.filter(startsField).length > 1);
}

export function isMailAsItStands(wrapped: Wrapped): boolean {
  if (!startsField(wrapped.head)) return false;
  return opensWithHeader(EMPTY_LINE.test(wrapped.head) ? wrapped.head : wrapped.text);
}

/** Whether octets that were decoded on a guess, as from base64, are mail. */
export function startsLikeMail(bytes: Uint8Array): boolean {
  const head = bytesToOctets(bytes.subarray(0, 65_536)).replace(/^(?:\xef\xbb\xbf)?[\r\n]*/, '');
  const lines = headerOf(head).split(LINE_END);
  if (isMboxSeparator(lines[0])) return true;
  return opensWithHeader(head) && (lines.filter(isKnownField).length > 1 || lines.some(isTransportField));
}

/** As gzip, zip, tar or an Outlook .msg does. */
export const startsLikeArchive = (bytes: Uint8Array): boolean =>
  /^(?:\x1f\x8b\x08|PK\x03\x04|\xd0\xcf\x11\xe0)/.test(bytesToOctets(bytes.subarray(0, 4))) ||
  readTarHeader(bytes) !== null;

export const isWorthReading = (bytes: Uint8Array): boolean => startsLikeMail(bytes) || startsLikeArchive(bytes);

/** A well-known field, or nothing but ordinary ones. The lines of a log or a dump often have a colon too. */
export const hasMailFields = ({ fields }: Message): boolean =>
  fields.some(({ raw }) => isKnownField(raw)) ||
  (fields.length > 1 && fields.every(({ raw }) => /^[a-z][\w.-]*[ \t]*:(?!:)/i.test(raw)));
