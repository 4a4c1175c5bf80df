import { bytesToOctets, CR, LF, type Octets, octetsToBytes } from '../../base/octets.ts';
import { writtenTime } from '../../mail/date.ts';
import { startsField } from '../../mail/message.ts';
import { info } from '../../mail/notice.ts';
import type { Arrival } from '../history.ts';
import { isMboxSeparator } from '../landmarks.ts';
import { omittedLines } from '../left-out/lines.ts';
import { type ReaderResult, refuseTooManyMessages, type Unwrapped, type Wrapped } from '../reader.ts';

/** Enough to hold a "From " line and the name of the field after it. */
export const SEPARATOR_OCTETS = 1200;

// Git and some list archives write a fixed date, in 1970 or 2001, which is before any mail was signed.
const EARLIEST_ARRIVAL = Date.UTC(2004, 0) / 1000;

const SENDER = /^From (?:"[^"]*")?\S*(?: at \S+)?/;
const ESCAPED_FROM = '\n>From ';
const LOST_ESCAPES =
  'Several lines start with “>From ”, and an mbox may not show which of them had the “>” when they were signed. If that caused the failure, no hop is at fault. Open the .eml file instead.';

/** Whether a "From " line with a header field after it starts at `offset`. */
function isEntryAt(text: Octets, offset: number): boolean {
  const start = text.slice(offset, offset + SEPARATOR_OCTETS);
  const second = start.indexOf('\n') + 1;
  if (!second || !startsField(start.slice(second))) return false;
  return isMboxSeparator(start.slice(0, second).replace(/\r{0,8}\n$/, ''));
}

export const opensMboxEntry = (bytes: Uint8Array): boolean =>
  isEntryAt(bytesToOctets(bytes.subarray(0, SEPARATOR_OCTETS)), 0);

/** Where the line that ends with the LF at `lf` starts, if that line is empty. Otherwise -1. */
function emptyLineStart(bytes: Uint8Array, lf: number): number {
  let start = lf;
  while (bytes[start - 1] === CR) start--;
  return bytes[start - 1] === LF ? start : -1;
}

/** The offset of each entry below the first line. Thunderbird does not always put an empty line above one. */
export function* laterMboxEntries(text: Octets): Generator<number> {
  for (let lf = text.indexOf('\nFrom'); lf >= 0; lf = text.indexOf('\nFrom', lf + 1)) {
    if (isEntryAt(text, lf + 1)) yield lf + 1;
  }
}

function arrivalIn(separator: Octets): Arrival | undefined {
  const time = writtenTime(separator);
  return time && time.seconds >= EARLIEST_ARRIVAL ? { ...time, source: 'mbox' } : undefined;
}

function readEntry({ bytes, text }: Wrapped): Unwrapped {
  const lastLine = bytes.at(-1) === LF ? emptyLineStart(bytes, bytes.length - 1) : -1;
  const [start, end] = [bytes.indexOf(LF) + 1, lastLine < 0 ? bytes.length : lastLine];
  const separator = text.slice(0, start);
  const entry = (message: Uint8Array, removed: string): Unwrapped => ({
    bytes: message,
    notices: [info('mbox', `The message came in an mbox. Its “From ” line ${removed} removed.`)],
    arrival: arrivalIn(separator),
    omissions: omittedLines(separator.replace(SENDER, ''), String),
  });
  const asWritten = () => entry(bytes.subarray(start, end), 'was');
  if (!/\n>+From /.test(text)) return asWritten();

  const unescaped = (pattern: RegExp) =>
    entry(octetsToBytes(text.slice(start, end).replace(pattern, '\n')), 'and “>From ” escapes were');
  // The mboxrd format escapes ">From " as well, mboxo only "From ", and some programs nothing.
  const otherReadings = [() => unescaped(/\n>(?=From )/g), asWritten];
  const hasSeveral = text.indexOf(ESCAPED_FROM) !== text.lastIndexOf(ESCAPED_FROM);
  return { ...unescaped(/\n>(?=>*From )/g), otherReadings, doubt: hasSeveral ? LOST_ESCAPES : undefined };
}

export function readMbox(wrapped: Wrapped): ReaderResult {
  const { bytes } = wrapped;
  if (!opensMboxEntry(bytes)) return null;
  const starts = [0];
  for (const next of laterMboxEntries(wrapped.text)) {
    starts.push(next);
    refuseTooManyMessages(starts.length);
  }
  if (starts.length === 1) return readEntry(wrapped);
  return starts.map((start, index) => ({ bytes: bytes.subarray(start, starts[index + 1]), notices: [] }));
}
