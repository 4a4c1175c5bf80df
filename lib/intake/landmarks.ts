// Finding where a message starts in text that has other things around it.
import type { Octets } from '../base/octets.ts';
import { startsField } from '../mail/message.ts';

/** What quoting or indenting puts before each line. */
const MARGIN = String.raw`((?:[> \t]|\xc2\xa0){0,40})`;
// Other signatures are listed so that they are found before their own folds, whose h= looks like a field.
const SIGNED = String.raw`(?:[\w-]{0,40}-signature|message-instance|mail-?version)[ \t]*:`;
const TRACE = '(?:received|return-path|delivered-to):';
const SURE = `(?:${SIGNED}|${TRACE}|content-type:|mime-version:)`;
const AUTHORED = String.raw`(?:from|to|subject|date|message-id)[ \t]*:`;

const SURE_FIELD = new RegExp(`^${MARGIN}${SURE}`, 'i');
// A webmail summary has these too, so they count only where there is nothing better.
const LIKELY_FIELD = new RegExp(`^${MARGIN}${AUTHORED}`, 'i');
const KNOWN_FIELD = new RegExp(`^(?:${SURE}|${AUTHORED})`, 'i');
const KNOWN_FIELD_LINE = new RegExp(KNOWN_FIELD.source, 'im');
const TRANSPORT_FIELD = new RegExp(`^(?:${SIGNED}|${TRACE})`, 'i');
const PREFIXED_FIELD = new RegExp(String.raw`^(.{0,200}?[\s:>|\]])(?:${SIGNED}|${TRACE})`, 'i');
const FENCE_OR_HEADER = new RegExp(`^(?:${MARGIN}(?:${SIGNED}|${TRACE})| {0,3}(?:\`{3}|~{3}))`, 'im');
// Pipermail writes "ann at host". A local part may be in quotes.
const MBOX_SENDER = '(?:"[^"]{0,80}")?[^ :]*(?: at [^ :]+)?';
const MBOX_DATE = String.raw`(?:\w{3},? |\d{1,2} \w{3} |\d{4}-).{0,60}\d:\d\d.{0,60}`;
// Thunderbird writes nothing or "-", and Google Groups a number. An editor may have trimmed the space.
const MBOX_WITHOUT_DATE = String.raw`(?: (?:-?\d*|[^ :@]+@[^ :@]+|MAILER-DAEMON) {0,9})?`;
const MBOX_SEPARATOR = new RegExp(`^From(?: (?:${MBOX_SENDER} {1,9})?${MBOX_DATE}|${MBOX_WITHOUT_DATE})$`);
const MOST_LINES_SEARCHED = 2000;

export const isFold = (line: Octets): boolean => /^(?:[ \t]|\xc2?\xa0)/.test(line);

export const isKnownField = (line: Octets): boolean => KNOWN_FIELD.test(line);

/** A signature or trace field, which only real mail has. */
export const isTransportField = (line: Octets): boolean => TRANSPORT_FIELD.test(line);

/** A heading such as "Source:", though it has the form of an empty field. */
export const isCaption = (line: Octets): boolean =>
  /^(?:headers?|message|source|raw|original|example|sample|e?mail): ?$/i.test(line);

/** One word and a colon, such as "Log:", right above a code fence. */
export const opensWithTitledFence = (text: Octets): boolean => /^\w+: ?\r?\n(?:```|~~~)/.test(text);

export const isHeaderLine = (line: Octets | undefined): boolean =>
  line !== undefined && (startsField(line) || isFold(line));

export const isMboxSeparator = (line: Octets | undefined): boolean =>
  line !== undefined && MBOX_SEPARATOR.test(line.slice(0, 1000));

/**
 * Whether a container may open at `offset`. Below a mail header it would be part of that mail's body, and below a code
 * fence the fence has to come off first.
 */
export const mayOpenAt = (text: Octets, offset = text.length): boolean => !FENCE_OR_HEADER.test(text.slice(0, offset));

/** The offset of the first line that opens with a well-known field, whatever the lines end in. */
export const findHeaderOffset = (text: Octets): number | undefined => KNOWN_FIELD_LINE.exec(text)?.index;

export interface Landmark {
  index: number;
  /** What stands before the field on its line. */
  margin: Octets;
}

function firstMatch(lines: readonly Octets[], pattern: RegExp): Landmark | null {
  for (const [index, line] of lines.slice(0, MOST_LINES_SEARCHED).entries()) {
    if (isMboxSeparator(lines[index - 1]) && startsField(line)) return { index, margin: '' };
    const match = pattern.exec(line);
    if (match) return { index, margin: match[1] ?? '' };
  }
  return null;
}

/** The first line that is surely a header field, at most quoted or indented. */
export const findLandmark = (lines: readonly Octets[]): Landmark | null =>
  firstMatch(lines, SURE_FIELD) ?? firstMatch(lines, LIKELY_FIELD);

/** The first signature or trace field that has any text before it, as in a log. */
export const findPrefixedLandmark = (lines: readonly Octets[]): Landmark | null => firstMatch(lines, PREFIXED_FIELD);

/** Where the run of header lines that holds line `index` starts. */
export function headerStart(lines: readonly Octets[], index: number): number {
  let start = index;
  while (isHeaderLine(lines[start - 1])) start--;
  return start;
}
