// Undoes damage to single lines: a lost dot, a bare CR or LF made CRLF, changed white space, or an inserted line.
import { CRLF, type Octets } from '../../../base/octets.ts';
import { anyOf, type Choices, flatMap, map, only, pairs, ranked } from '../../search/choices.ts';
import type { Change } from '../change.ts';
import type { PartContext } from './context.ts';
import { linesWere, type Splice, type SpliceOption } from './splice.ts';

const MOST_LINES = 2000;
const MOST_INSERTED_LINES = 4;
const LONGEST_BARE_RUN = 24;
// Making the guesses about a line takes about as long as hashing this many octets.
const LINE_WORK = 512;
const FLOWED_WIDTH = 78;

interface Line {
  start: number;
  /** Before its CRLF. */
  end: number;
  text: Octets;
}

function firstLines(text: Octets): Line[] {
  const lines: Line[] = [];
  let start = 0;
  while (start < text.length && lines.length < MOST_LINES) {
    const found = text.indexOf(CRLF, start);
    const end = found < 0 ? text.length : found;
    lines.push({ start, end, text: text.slice(start, end) });
    start = end + CRLF.length;
  }
  return lines;
}

/** Every run of consecutive items, shortest first. */
function runsOf<Item>(items: readonly Item[], shortest: number, longest: number): Choices<Item[]> {
  const lengths = Array.from({ length: longest - shortest + 1 }, (_, more) => ({
    cost: Math.log2(more + 1),
    value: shortest + more,
  }));
  return flatMap(
    ranked(lengths),
    (length) => (start) =>
      start + length > items.length ? undefined : { cost: 0, build: () => items.slice(start, start + length) },
  );
}

/** `everywhere` are guesses that touch every line of a kind. `singly` touch one line each, and may come in pairs. */
function oneOrTwoOrAll(everywhere: readonly SpliceOption[], singly: readonly SpliceOption[]): Choices<Splice[]> {
  const one = ranked(singly);
  // The more lines there are, the less likely it is to be any one of them.
  const least = singly.reduce((lowest, { cost }) => Math.min(lowest, cost), 20) + Math.log2(singly.length + 1) / 2;
  return anyOf([
    ...everywhere.filter(({ value }) => value.length).map(({ cost, value }) => ({ cost, value: () => only(value) })),
    { cost: least, value: () => one },
    { cost: 2 * least + 1, value: () => map(pairs(one, one), ([a, b]) => (a === b ? a : [...a, ...b])) },
  ]);
}

function lostDots(lines: readonly Line[], { name }: PartContext): Choices<Splice[]> {
  const change: Change = { code: 'body-dot-lost', sentence: `A dot was lost from the start of a line of ${name}` };
  const dot = ({ start }: Line): Splice => ({ start, end: start, text: '.', change });
  const dotted = lines.filter(({ text }) => text.startsWith('.'));
  const singly = lines.map((line, index) => {
    // An encoder that breaks "logo.png" before its dot leaves a line that starts in the middle of a word.
    const isMidWord = /^[a-z]/.test(line.text) && lines[index - 1]?.text.endsWith('=');
    return { cost: isMidWord ? 1 : 2.5, value: [dot(line)] };
  });
  return oneOrTwoOrAll([{ cost: 0, value: dotted.map(dot) }], singly);
}

function bareEndings(lines: readonly Line[], { name }: PartContext, length: number): Choices<Splice[]> {
  const ended = lines.filter(({ end }) => end < length);
  const endings = [
    { cost: 0, text: '\n', called: 'A bare LF' },
    { cost: 0.5, text: '\r', called: 'A bare CR' },
    { cost: 2, text: '\r\r\n', called: 'A CR CR LF' },
  ].map(({ cost, text, called }) => {
    const change: Change = { code: 'body-bare-ending', sentence: `${called} in ${name} became CRLF` };
    return { cost, splices: ended.map(({ end }): Splice => ({ start: end, end: end + CRLF.length, text, change })) };
  });
  const everywhere = endings.flatMap(({ cost, splices }) => [
    { cost, value: splices },
    { cost: cost + 1, value: splices.slice(0, -1) },
  ]);
  const singly = endings.flatMap(({ cost, splices }) => splices.map((splice) => ({ cost: cost + 2, value: [splice] })));
  return anyOf([
    { cost: 0, value: () => oneOrTwoOrAll(everywhere, singly) },
    // A paragraph that came from a form or a file keeps its own endings.
    { cost: 7, value: () => runsOf(endings[0]?.splices ?? [], 3, LONGEST_BARE_RUN) },
  ]);
}

function trailingSpace(lines: readonly Line[], { name }: PartContext): Choices<Splice[]> {
  const code = 'body-whitespace-changed';
  const trimmed: Change = { code, sentence: `White space was taken off the ends of lines in ${name}` };
  const padded: Change = { code, sentence: `White space was added to the ends of lines in ${name}` };
  const pad = ({ end }: Line, text = ' '): Splice => ({ start: end, end, text, change: trimmed });
  const trim = ({ start, end, text }: Line): Splice => ({
    start: start + text.trimEnd().length,
    end,
    text: '',
    change: padded,
  });
  const padAll = (cost: number, test: (line: Octets, next: Octets) => boolean) => ({
    cost,
    value: lines
      .filter(({ text }, index) => text === '--' || test(text, lines[index + 1]?.text ?? ''))
      .map((line) => pad(line)),
  });
  // In format=flowed, a line ends in a space when the next word did not fit on it.
  const flows = (width: number) => (line: Octets, next: Octets) =>
    next !== '' && `${line} ${next.split(' ', 1)[0]}`.length >= width;
  const spaced = lines.filter(({ text }) => text.endsWith(' ') || text.endsWith('\t'));
  const everywhere = [
    padAll(-1, () => false),
    padAll(1, (line) => /^>+$/.test(line)),
    padAll(1, flows(FLOWED_WIDTH - 8)),
    padAll(2, flows(FLOWED_WIDTH - 20)),
    padAll(3, (line) => line !== ''),
    padAll(3, (line, next) => line === '' && /^[ +-]/.test(next)),
    { cost: 0, value: spaced.map(trim) },
    { cost: 1, value: spaced.filter(({ text }) => text !== '-- ').map(trim) },
    { cost: 1, value: spaced.map((line) => ({ ...trim(line), start: line.end - 1 })) },
  ];
  const singly = [
    ...lines.flatMap((line) =>
      [' ', '  ', '\t', '   '].map((text, index) => ({ cost: 2 + index, value: [pad(line, text)] })),
    ),
    ...spaced.map((line) => ({ cost: 2, value: [trim(line)] })),
  ];
  return oneOrTwoOrAll(everywhere, singly);
}

function innerSpace(lines: readonly Line[], { name }: PartContext): Choices<Splice[]> {
  const change: Change = { code: 'body-changed', sentence: `White space inside a line of ${name} was changed` };
  const runs = lines.flatMap(({ start, text }) =>
    [...text.matchAll(/[ \t]{2,}|\t/g)].map(({ index, 0: run }) => ({
      start: start + index,
      end: start + index + run.length,
      run,
    })),
  );
  const singly = runs
    .slice(0, MOST_LINES)
    .flatMap(({ run, ...span }) =>
      [...new Set([' ', run.slice(1), '\t'])].flatMap((text, index) =>
        text && text !== run ? { cost: index, value: [{ ...span, text, change }] } : [],
      ),
    );
  return oneOrTwoOrAll([], singly);
}

function insertedLines(lines: readonly Line[], { name }: PartContext): Choices<Splice[]> {
  return map(runsOf(lines.slice(1), 1, MOST_INSERTED_LINES), (run) => {
    const sentence = `${linesWere(run.map(({ text }) => text).join(CRLF))} put into ${name}`;
    const span = { start: run[0]?.start ?? 0, end: (run.at(-1)?.end ?? 0) + CRLF.length };
    return [{ ...span, text: '', change: { code: 'body-inserted', sentence } }];
  });
}

/** Guesses no damage, or damage of one kind. */
export function undoLineDamage(text: Octets, context: PartContext): Choices<Splice[]> {
  const kind = (cost: number, guess: (lines: Line[], context: PartContext, length: number) => Choices<Splice[]>) => ({
    cost,
    value: () => {
      const lines = firstLines(text);
      context.charge(LINE_WORK * lines.length);
      return guess(lines, context, text.length);
    },
  });
  return anyOf([
    { cost: 0, value: () => only<Splice[]>([]) },
    kind(/^\./m.test(text) ? 4 : 6, lostDots),
    kind(5, bareEndings),
    kind(/^--\r$/m.test(text) ? 3 : 5, trailingSpace),
    kind(8, innerSpace),
    kind(11, insertedLines),
  ]);
}
