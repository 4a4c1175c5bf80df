// Banners and footers in plain text. Where they start and end is guessed from the text's shape, never from its words.
import type { Octets } from '../../../base/octets.ts';
import type { Change } from '../change.ts';
import type { PartContext } from './context.ts';
import { backOverLineEnds, lineEndOf, linesWere, NO_SPLICE, replacements, type SpliceOption } from './splice.ts';

const MOST_FOOTER_LINES = 120;
const MOST_BANNER_LINES = 40;
const LONGEST_ADDITION = 32_768;

/** A signature mark, or a rule drawn with punctuation. */
const SEPARATOR = /^(?:--(?: |=20)?$|(?:=3D|[-_=*~#+.] ?){4})/;

interface NonEmptyLine {
  start: number;
  /** Without its ending. */
  text: Octets;
}

/** The non-empty lines that start between two offsets. */
function nonEmptyLines(text: Octets, from: number, to: number): NonEmptyLine[] {
  const lines = [...text.slice(from, to).matchAll(/[^\r\n][^\n]*/g)].map(({ index, 0: line }) => ({
    start: from + index,
    text: line.endsWith('\r') ? line.slice(0, -1) : line,
  }));
  return from > 0 ? lines.slice(1) : lines;
}

const isAfterEmptyLine = (text: Octets, start: number): boolean =>
  /\n\r?\n$/.test(text.slice(Math.max(0, start - 3), start));

export function appendedChange(
  added: Octets,
  { name, isWholeBody }: Pick<PartContext, 'name' | 'isWholeBody'>,
): Change {
  const sentence = `${linesWere(added)} added to the end of ${name}`;
  return { code: isWholeBody ? 'body-appended' : 'body-inserted', sentence, place: 'end', addedText: added };
}

/**
 * Guesses that a footer starts at each of the last lines, or that there is none. `isEndHashed` says that the number of
 * line ends at the end matters; relays are careless with those even when they add nothing.
 */
export function withoutFooter(text: Octets, context: PartContext, isEndHashed: boolean): SpliceOption[] {
  const lineEnd = lineEndOf(text);
  const tailStart = backOverLineEnds(text, text.length);
  const tail = text.slice(tailStart);
  const endings = (present: Octets) => {
    const asFound = { cost: 0, value: present };
    if (!isEndHashed) return [asFound, { cost: 6, value: lineEnd }, { cost: 5, value: '' }];
    return [
      asFound,
      { cost: 0.5, value: lineEnd },
      { cost: 2, value: '' },
      { cost: 3, value: present.slice(lineEnd.length) },
      { cost: 3, value: tail },
      { cost: 5, value: lineEnd + lineEnd },
      { cost: 5, value: present + lineEnd },
    ];
  };
  const lines = nonEmptyLines(text, Math.max(0, text.length - LONGEST_ADDITION), text.length).slice(-MOST_FOOTER_LINES);
  let paragraphs = 0;
  const cuts = lines.reverse().flatMap(({ start, text: line }, index) => {
    const startsParagraph = isAfterEmptyLine(text, start);
    let cost = 2.5 + 1.5 * Math.log2(index + 1);
    if (startsParagraph) cost = Math.min(cost, 2 + 1.5 * Math.log2(++paragraphs));
    if (SEPARATOR.test(line)) cost = index < 20 ? 0.5 : 1.5;
    const end = backOverLineEnds(text, start);
    const change = appendedChange(text.slice(start), context);
    return replacements({ start: end, end: text.length }, endings(text.slice(end, start)), cost, change);
  });
  const sentence = `The empty lines at the end of ${context.name} were changed`;
  const withOtherEndings = replacements({ start: tailStart, end: text.length }, endings(tail), 2.5, {
    code: 'body-whitespace-changed',
    isOnlyFinalLineEnds: true,
    sentence,
  });
  return [NO_SPLICE, ...cuts, ...(isEndHashed ? withOtherEndings.slice(1) : [])];
}

/** Guesses that a banner ends before each of the first lines, or that there is none. */
export function withoutBanner(text: Octets, context: PartContext): SpliceOption[] {
  const lineEnd = lineEndOf(text);
  const lines = nonEmptyLines(text, 0, LONGEST_ADDITION).slice(0, MOST_BANNER_LINES);
  const lead = text.slice(0, lines[0]?.start ?? 0);
  let paragraphs = 0;
  const cuts = lines.flatMap(({ start }, index) => {
    if (!index && !lead) return [];
    const previous = lines[index - 1]?.text ?? '';
    let cost = index ? 3 + 2 * Math.log2(index) : 5;
    if (index && isAfterEmptyLine(text, start)) cost = Math.min(cost, 3 + 2 * Math.log2(++paragraphs));
    if (index > 1 && SEPARATOR.test(previous)) cost = Math.min(cost, 2.5);
    const sentence = index
      ? `${linesWere(text.slice(0, start))} put at the top of ${context.name}`
      : `An empty line was put at the top of ${context.name}`;
    // The author may have started with an empty line too.
    const starts = [
      { cost: 0, value: '' },
      { cost: 4, value: lineEnd },
    ];
    return replacements({ start: 0, end: start }, starts, cost, {
      code: 'body-inserted',
      sentence,
      place: 'top',
      addedText: text.slice(0, start),
    });
  });
  return [NO_SPLICE, ...cuts];
}
