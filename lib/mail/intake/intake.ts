// From input as people bring it to a message. Nothing here knows about hashes: where a repair might
// also alter a sound message, each reading is offered and the caller keeps the one that matches.
import { removeEncodingMarks } from '../../base/decode-text.ts';
import { LIMITS, TOO_LARGE } from '../../base/limits.ts';
import type { Octets } from '../../base/octets.ts';
import { count } from '../../base/words.ts';
import type { Envelope } from '../envelope.ts';
import { indexLines, joinLines, splitLines } from '../lines.ts';
import { type Message, parseMessage } from '../message.ts';
import type { Notice } from '../notice.ts';
import { isCaption, isKnownField } from './landmarks.ts';
import { toCrlf } from './line-endings.ts';
import { MBOX_ESCAPES, mboxContent, splitMbox, unescapeMbox } from './mbox.ts';
import { type Refusal, refuseKnownFile, refuseUnreadable } from './refusal.ts';
import { type FenceEnd, unwrapOnce } from './unwrap.ts';

export interface Reading {
  message: Message;
  notices: Notice[];
}

export interface Intake extends Reading {
  /** Other readings, to be taken only if more hashes then match. */
  alternatives: (() => Reading)[];
  /** From an SMTP transcript. */
  envelope: Envelope | null;
  /** More than one for an mbox. */
  messageCount: number;
}

const MOST_WRAPPERS = 8;
const LARGEST_PASTE = 1_000_000;

const hasStrayInHeader = ({ fields }: Message): boolean => fields.some(({ raw }) => /\r(?!\n)|(?<!\r)\n/.test(raw));

/** Spares a clean file, which may be large, from being split into lines. A webmail summary has no signature. */
const needsNoUnwrapping = ({ fields, body }: Message): boolean =>
  fields.length > 1 &&
  fields.every(({ key, raw }) => key && !isCaption(raw) && !/\n[ \t]{1,40}\xc2\xa0/.test(raw)) &&
  fields.some(({ key, raw }) => key.endsWith('-signature') || (isKnownField(raw) && body.bytes.length > LARGEST_PASTE));

function unwrapAll(bytes: Uint8Array, fenceEnd: FenceEnd = 'first') {
  let lines = splitLines(bytes);
  const notices: Notice[] = [];
  let envelope: Envelope | null = null;
  for (
    let found = unwrapOnce(lines, fenceEnd);
    found && notices.length < MOST_WRAPPERS;
    found = unwrapOnce(lines, fenceEnd)
  ) {
    lines = found.lines;
    notices.push(found.notice);
    envelope = found.envelope ?? envelope;
  }
  return { lines, notices, envelope };
}

const linesToReading = (lines: readonly Octets[], notices: Notice[]): Reading => ({
  message: parseMessage(joinLines(lines)),
  notices,
});

function readMbox(entries: Octets[][], index: number, before: Notice[]): Omit<Intake, 'envelope'> | Refusal {
  const entry = entries[index];
  if (!entry) return noSuchMessage(index, entries.length);
  const which =
    entries.length > 1
      ? `This is message ${index + 1} of ${entries.length} in an mbox.`
      : 'The message came in an mbox.';
  const inner = unwrapAll(joinLines(mboxContent(entry)));
  const reading = (lines: Octets[], undone: string) =>
    linesToReading(lines, [
      ...before,
      { code: 'mbox', level: 'info', message: `${which} Its “From ” line ${undone} removed.` },
      ...inner.notices,
    ]);
  const unescaped = (pattern: RegExp) => reading(unescapeMbox(inner.lines, pattern), 'and “>From ” escapes were');
  const escaped = inner.lines.some((line) => MBOX_ESCAPES[0].test(line));
  return {
    ...(escaped ? unescaped(MBOX_ESCAPES[0]) : reading(inner.lines, 'was')),
    alternatives: escaped ? [() => unescaped(MBOX_ESCAPES[1]), () => reading(inner.lines, 'was')] : [],
    messageCount: entries.length,
  };
}

const noSuchMessage = (index: number, total: number): Refusal => ({
  code: 'no-such-message',
  message: `There is no message ${index + 1}: the input holds ${count(total, 'message')}.`,
});

function unwrap(message: Message, index: number, before: Notice[], fenceEnd?: FenceEnd): Intake | Refusal {
  const plain = { message, notices: before, alternatives: [], envelope: null, messageCount: 1 };
  if (needsNoUnwrapping(message)) return index ? noSuchMessage(index, 1) : plain;
  const { lines, notices, envelope } = unwrapAll(message.bytes, fenceEnd);
  const entries = splitMbox(lines);
  if (entries.length) {
    const read = readMbox(entries, index, [...before, ...notices]);
    return 'code' in read ? read : { ...read, envelope };
  }
  if (index) return noSuchMessage(index, 1);
  return notices.length ? { ...plain, ...linesToReading(lines, [...before, ...notices]), envelope } : plain;
}

/** A web page may have put no-break spaces anywhere, but a message may hold them too. */
function withoutNoBreakSpaces({ message, notices }: Reading): Reading {
  const notice: Notice = {
    code: 'no-break-spaces',
    level: 'info',
    message: 'Every no-break space was read as a plain space: the hashes match that way.',
  };
  const lines = splitLines(message.bytes).map((line) => line.replaceAll('\xc2\xa0', ' '));
  return linesToReading(lines, [...notices.filter(({ code }) => code !== notice.code), notice]);
}

/** Reads message number `index`, counted from 0, out of the input. */
export function intake(input: Uint8Array, index = 0): Intake | Refusal {
  if (input.length > LIMITS.messageBytes) return { code: 'too-large', message: TOO_LARGE };
  const refusal = refuseKnownFile(input);
  if (refusal) return refusal;
  const { bytes, encoding } = removeEncodingMarks(input);
  const marks: Notice[] = [];
  if (encoding === 'UTF-8')
    marks.push({ code: 'byte-order-mark', level: 'info', message: 'A UTF-8 byte-order mark was removed.' });
  else if (encoding)
    marks.push({ code: 'byte-order-mark', level: 'info', message: `The file was ${encoding}, and was read as UTF-8.` });

  const asGiven = parseMessage(bytes);
  const stray =
    asGiven.body.hasStrayEndings ||
    hasStrayInHeader(asGiven) ||
    (asGiven.headerTooLarge && indexLines(bytes).hasStrayEndings);
  const notices: Notice[] = stray
    ? [
        ...marks,
        { code: 'line-endings', level: 'info', message: 'Line endings were changed to CRLF, as they are on the wire.' },
      ]
    : marks;
  const normalized = stray ? parseMessage(toCrlf(bytes)) : asGiven;
  const read = unwrap(normalized, index, notices);
  if ('code' in read) return read;
  const { fields } = read.message;
  const isMail = fields.some(({ raw }) => isKnownField(raw)) || (fields.length > 1 && fields.every(({ key }) => key));
  if (!isMail) return refuseUnreadable(bytes);

  const other = (message: () => Message, itsNotices: Notice[], fenceEnd?: FenceEnd) => () => {
    const reading = unwrap(message(), index, itsNotices, fenceEnd);
    // Inside a field that is not hashed, a stray ending would hide the fields that others see after it.
    return 'code' in reading || hasStrayInHeader(reading.message) ? read : reading;
  };
  return {
    ...read,
    alternatives: [
      ...read.alternatives,
      ...(read.notices.some(({ code }) => code === 'quoted') ? [other(() => normalized, notices, 'last')] : []),
      ...(stray
        ? [other(() => asGiven, marks), other(() => parseMessage(toCrlf(bytes, { keepBareCr: true })), notices)]
        : []),
      ...(read.notices.some(({ code }) => code === 'no-break-spaces') ? [() => withoutNoBreakSpaces(read)] : []),
    ],
  };
}

/** Each message of an mbox as an input of its own; anything else is returned whole. */
export function splitMessages(input: Uint8Array): Uint8Array[] {
  if (input.length > LIMITS.messageBytes) return [input];
  const { bytes } = removeEncodingMarks(input);
  if (needsNoUnwrapping(parseMessage(toCrlf(bytes.subarray(0, 4096))))) return [input];
  const entries = splitMbox(unwrapAll(toCrlf(bytes)).lines);
  return entries.length > 1 ? entries.map(joinLines) : [input];
}
