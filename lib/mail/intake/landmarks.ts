// Finding where a message starts in text that has other things around it.
import type { Octets } from '../../base/octets.ts';
import { collapse, trim } from '../../base/whitespace.ts';
import { startsField } from '../message.ts';

/** What quoting, indenting or an SMTP log puts before each line. */
const MARGIN = String.raw`((?:[> \t]|\xc2\xa0|C: |[-~]> ){0,40})`;
// Other signatures are listed so that they are found before their own folds, whose h= looks like a field.
const SIGNED = String.raw`(?:[\w-]{0,40}-signature|message-instance|mail-?version)[ \t]*:`;
const TRANSPORT = '(?:received|return-path|delivered-to|content-type|mime-version):';
const AUTHORED = '(?:from|to|subject|date|message-id):';

const SURE_FIELD = new RegExp(`^${MARGIN}(?:${SIGNED}|${TRANSPORT})`, 'i');
// A webmail summary has these too, so they count only where there is nothing better.
const LIKELY_FIELD = new RegExp(`^${MARGIN}${AUTHORED}`, 'i');
const KNOWN_FIELD = new RegExp(`^(?:${SIGNED}|${TRANSPORT}|${AUTHORED})`, 'i');

const MOST_LINES_SEARCHED = 2000;

export const isFold = (line: Octets): boolean => /^(?:[ \t]|\xc2?\xa0)/.test(line);
export const isKnownField = (line: Octets): boolean => KNOWN_FIELD.test(line);

/** A heading, a line of an SMTP log or the start of a fence, though it has the form of a field. */
export const isCaption = (line: Octets): boolean =>
  /^(?:(?:headers?|message|source|raw|original|example|sample|e?mail): ?$|[CS]: |```)/i.test(line);

export const isHeaderLine = (line: Octets | undefined): boolean =>
  line !== undefined && (startsField(line) || isFold(line));

export const isMboxSeparator = (line: Octets | undefined): boolean =>
  line !== undefined && /^From (?:[^ :]* {1,9}\w{3},? .{0,60}\d:\d\d.{0,60}|-)$/.test(line.slice(0, 1000));

/** The first line that is surely a header field, and what stands before the field on that line. */
export function findLandmark(lines: readonly Octets[]): { index: number; margin: Octets } | null {
  const head = lines.slice(0, MOST_LINES_SEARCHED);
  const opensMbox = head.findIndex((line, index) => isMboxSeparator(head[index - 1]) && startsField(line));
  for (const pattern of [SURE_FIELD, LIKELY_FIELD]) {
    const index = head.findIndex((line, at) => at === opensMbox || pattern.test(line));
    if (index >= 0) return { index, margin: pattern.exec(head[index] ?? '')?.[1] ?? '' };
  }
  return null;
}

/** Where the run of header lines that holds line `index` starts. */
export function headerStart(lines: readonly Octets[], index: number): number {
  let start = index;
  while (isHeaderLine(lines[start - 1])) start--;
  return start;
}

function valueIn(lines: readonly Octets[], name: RegExp): Octets | undefined {
  const line = lines.slice(0, MOST_LINES_SEARCHED).find((each) => name.test(each));
  return line && trim(collapse(line.replace(name, '').slice(0, 1000)));
}

/** A summary repeats the From and Subject of the message below it. A forged header would be there to differ from them. */
function isSummaryOf(above: readonly Octets[], message: readonly Octets[]): boolean {
  const address = /[^\s<>"]{1,64}@[\w.-]+/.exec(valueIn(above, /^from:/i) ?? '')?.[0];
  const [shown = '', subject = ''] = [above, message].map((lines) => valueIn(lines, /^subject:/i));
  const sameSubject =
    subject.includes('=?') || subject.startsWith(shown) || (subject !== '' && shown.startsWith(subject));
  return Boolean(address && valueIn(message, /^from:/i)?.includes(address)) && sameSubject;
}

/**
 * The landmark of a message that has something above or around it. Null when the text is itself mail, as a mail
 * program would read it: whatever follows its header is then its body, however much that looks like a message.
 */
export function wrappedLandmark(lines: readonly Octets[]): ReturnType<typeof findLandmark> {
  const landmark = findLandmark(lines);
  const [first = ''] = lines;
  if (!landmark || !startsField(first) || isCaption(first)) return landmark;
  const start = headerStart(lines, landmark.index);
  const above = lines.slice(0, start);
  const blank = above.indexOf('');
  if (blank >= 0 && !above.slice(0, blank).some(isKnownField)) return landmark;
  const hasOwnBody = blank >= 0 && above.slice(0, blank).every(isHeaderLine) && above.slice(blank).some(Boolean);
  return !hasOwnBody && isSummaryOf(above, lines.slice(start)) ? landmark : null;
}
