// Finding where a message starts in text that has other things around it.
import type { Octets } from '../../base/octets.ts';
import { startsField } from '../message.ts';

/** What quoting, indenting or an SMTP log puts before each line. */
const MARGIN = String.raw`((?:[> \t]|\xc2\xa0|C: |-> ){0,40})`;
const SIGNED = String.raw`(?:dkim2?-signature|message-instance|mail-?version)[ \t]*:`;
const TRANSPORT = '(?:received|return-path|delivered-to|content-type|mime-version):';
const AUTHORED = '(?:from|to|subject|date|message-id):';

const SURE_FIELD = new RegExp(`^${MARGIN}(?:${SIGNED}|${TRANSPORT})`, 'i');
// A webmail summary has these too, so they count only where there is nothing better.
const LIKELY_FIELD = new RegExp(`^${MARGIN}${AUTHORED}`, 'i');
const KNOWN_FIELD = new RegExp(`^(?:${SIGNED}|${TRANSPORT}|${AUTHORED})`, 'i');

const MOST_LINES_SEARCHED = 2000;

export const isFold = (line: Octets): boolean => /^(?:[ \t]|\xc2?\xa0)/.test(line);
export const isHeaderLine = (line: Octets | undefined): boolean =>
  line !== undefined && (startsField(line) || isFold(line));
export const isKnownField = (line: Octets): boolean => KNOWN_FIELD.test(line);

export const isMboxSeparator = (line: Octets | undefined): boolean =>
  line !== undefined && /^From (?:[^ :]+ +\w{3},? .{0,60}\d:\d\d.{0,60}|-)$/.test(line.slice(0, 1000));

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

/** The text opens with a well-formed header. Whatever follows is then its body, however much it looks like mail. */
export function opensWithHeader(lines: readonly Octets[]): boolean {
  const blank = lines.indexOf('');
  const header = blank < 0 ? lines : lines.slice(0, blank);
  return startsField(header[0] ?? '') && header.every(isHeaderLine) && header.some(isKnownField);
}
