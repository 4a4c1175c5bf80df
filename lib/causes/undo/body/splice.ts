import { CRLF, type Octets, type Span } from '../../../base/octets.ts';
import { count } from '../../../base/words.ts';
import type { Option } from '../../search/choices.ts';
import { type Change, type EarlierText, excerpt, isOnlyWhitespace } from '../change.ts';

/** Replaces a span of a text by what may have stood there. */
export interface Splice extends Span {
  text: Octets;
  change: Change | null;
}

/** One guess about a text. It is empty for the guess that nothing happened. */
export type SpliceOption = Option<Splice[]>;

export const NO_SPLICE: SpliceOption = { cost: 0, value: [] };

/** A splice that overlaps an earlier one is left out. */
export function applySplices(text: Octets, splices: readonly Splice[]): EarlierText {
  const changes = new Set<Change>();
  let result = '';
  let done = 0;
  for (const splice of splices.toSorted((a, b) => a.start - b.start)) {
    if (splice.start < done) continue;
    result += text.slice(done, splice.start) + splice.text;
    done = splice.end;
    if (splice.change) changes.add(splice.change);
  }
  return { text: result + text.slice(done), changes: [...changes] };
}

const isSpace = (character: string | undefined): boolean => character !== undefined && ' \t\r\n'.includes(character);

export function skipSpace(text: Octets, from: number): number {
  let at = from;
  while (isSpace(text[at])) at++;
  return at;
}

/** Where the line ends that come just before `from` start. Spaces before them belong to their line. */
export function backOverLineEnds(text: Octets, from: number): number {
  let at = from;
  while (text[at - 1] === '\n' || text[at - 1] === '\r') at--;
  return at;
}

/** The line ending of the first line, or CRLF if there is none. */
export function lineEndOf(text: Octets): Octets {
  const firstLf = text.indexOf('\n');
  return firstLf < 0 || text[firstLf - 1] === '\r' ? CRLF : '\n';
}

/** One option for each different text that may replace a span. A repeated text keeps its first cost. */
export function replacements(
  span: Span,
  guesses: readonly Option<Octets>[],
  cost: number,
  change: Change | null,
): SpliceOption[] {
  return guesses
    .filter(({ value }, index) => guesses.findIndex((other) => other.value === value) === index)
    .map((guess) => ({ cost: cost + guess.cost, value: [{ ...span, text: guess.value, change }] }));
}

/** "3 lines (from “-- ”) were", to start a sentence about added text. */
export function linesWere(added: Octets): string {
  if (isOnlyWhitespace(added)) return 'White space was';
  const lines = added
    .replace(/^[\r\n]+/, '')
    .trimEnd()
    .split(/\r?\n/);
  const first = excerpt(lines[0] ?? '');
  return lines.length > 1 ? `${count(lines.length, 'line')} (from ${first}) were` : `1 line (${first}) was`;
}
