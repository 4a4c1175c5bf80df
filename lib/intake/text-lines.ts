// Splitting text whose line endings are not known yet, within bounds.
import type { Octets } from '../base/octets.ts';
import { count } from '../base/words.ts';
import { Refused } from './refusal.ts';

/** LF, CRLF, or the CR CR LF of a text-mode copy. With `\r*`, a long run of CRs would take quadratic time. */
const LINE_ENDING = /\r{0,8}\n/;
const MOST_LINES = 3_000_000;

/** Each line becomes a string of its own, and too many of those would exhaust the memory. */
export function refuseTooManyLines(text: Octets): void {
  if (text.length <= MOST_LINES) return;
  let lines = 0;
  for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) {
    if (++lines > MOST_LINES)
      throw new Refused('too-large', `This text has over ${count(MOST_LINES, 'line')}. Give the message alone.`);
  }
}

export function linesWithoutEndings(text: Octets): Octets[] {
  refuseTooManyLines(text);
  return text.split(LINE_ENDING);
}

export function linesWithEndings(text: Octets): Octets[] {
  refuseTooManyLines(text);
  return text.split(/(?<=\n)/);
}

/** The offset at which line `index` starts, or the length of the text if it has fewer lines. */
export function lineOffset(text: Octets, index: number): number {
  let at = 0;
  for (let line = 0; line < index && at < text.length; line++) at = text.indexOf('\n', at) + 1 || text.length;
  return at;
}

export const startsWithEmptyLine = (text: Octets): boolean => /^\r*\n/.test(text);

/** The text above the first empty line, with its last line ending. */
export const aboveEmptyLine = (text: Octets): Octets => text.split(/(?<=\n)\r{0,8}\n/, 1)[0] ?? '';
