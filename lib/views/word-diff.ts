// Marks the words that differ inside changed lines.
import { sharedRuns } from '../base/line-diff.ts';
import type { Octets, Span } from '../base/octets.ts';
import type { Hunk, LineDiff } from './line-diff.ts';
import { LONGEST_ROW, type Mark } from './rows.ts';

const MOST_WORD_EDITS = 150;
const MOST_HUNK_LINES = 40;
// Two marks with fewer unchanged characters than this between them are joined.
const SHORTEST_SHARED = 2;

const words = (text: Octets): Octets[] => text.match(/[\w\x80-\xff]+|[\s\S]/g) ?? [];

/** The stretches of `text` that `other` lacks. */
function changedSpans(text: Octets, other: Octets): Span[] {
  const own = words(text);
  const offsets = [0];
  for (const word of own) offsets.push((offsets.at(-1) ?? 0) + word.length);
  const spans: Span[] = [];
  let start = 0;
  for (const { after, length } of [
    ...sharedRuns(words(other), own, MOST_WORD_EDITS),
    { after: own.length, length: 0 },
  ]) {
    const end = offsets[after] ?? 0;
    const last = spans.at(-1);
    if (end > start && last && start - last.end < SHORTEST_SHARED) last.end = end;
    else if (end > start) spans.push({ start, end });
    start = offsets[after + length] ?? 0;
  }
  return spans.map((span) => withItsBracket(text, span));
}

/** In "[a] [b]", the diff may call "a] [" new. Moving the span left by the bracket gives "[a] ". */
function withItsBracket(text: Octets, { start, end }: Span): Span {
  const [opening = ''] = /<\/?$|[[("]$/.exec(text.slice(Math.max(0, start - 2), start)) ?? [];
  const shift = text.endsWith(opening, end) && end - start > opening.length ? opening.length : 0;
  return { start: start - shift, end: end - shift };
}

/** The spans that fall in one line, as marks. There are none when too little of the line is left to compare. */
function marksIn(spans: readonly Span[], line: Span, otherLength: number): Mark[] {
  const marks = spans
    .filter(({ start, end }) => start < line.end && end > line.start)
    .map(({ start, end }) => ({
      start: Math.max(start, line.start) - line.start,
      end: Math.min(end, line.end) - line.start,
      changed: true,
    }));
  const length = line.end - line.start;
  const shared = marks.reduce((left, { start, end }) => left - (end - start), length);
  return shared > 0 && shared * 3 >= Math.min(length, otherLength) ? marks : [];
}

/** The words of one line that another lacks. */
export function marksAgainst(wholeLine: Octets, wholeOther: Octets | undefined): Mark[] {
  if (wholeOther === undefined) return [];
  const [line, other] = [wholeLine.slice(0, LONGEST_ROW), wholeOther.slice(0, LONGEST_ROW)];
  return marksIn(changedSpans(line, other), { start: 0, end: line.length }, other.length);
}

/** Returns the marks of each line on one side of a hunk. Nothing is compared until a line is asked for. */
export function hunkMarks(diff: LineDiff, hunk: Hunk, side: 'before' | 'after'): (offset: number) => Mark[] {
  const otherSide = side === 'before' ? 'after' : 'before';
  const sizes = { before: hunk.removed, after: hunk.added };
  const lineAt = (of: typeof side, offset: number) => diff[of].line(hunk[of] + offset);
  const { counterpart } = diff[side];
  if (counterpart) return (offset) => marksAgainst(lineAt(side, offset), counterpart(hunk[side] + offset));
  if (!sizes[otherSide]) return () => [];
  if (hunk.removed === hunk.added || hunk.removed + hunk.added > MOST_HUNK_LINES) {
    return (offset) =>
      marksAgainst(lineAt(side, offset), offset < sizes[otherSide] ? lineAt(otherSide, offset) : undefined);
  }

  // Lines were split, joined or inserted, so they cannot be paired. Compare the two sides as running text.
  const linesOf = (of: typeof side) =>
    Array.from({ length: sizes[of] }, (_, offset) => `${lineAt(of, offset).slice(0, LONGEST_ROW)}\n`);
  let all: Mark[][] | undefined;
  return (offset) => {
    all ??= marksOfLines(linesOf(side), linesOf(otherSide).join(''));
    return all[offset] ?? [];
  };
}

function marksOfLines(endedLines: readonly Octets[], other: Octets): Mark[][] {
  const spans = changedSpans(endedLines.join(''), other);
  let start = 0;
  return endedLines.map(({ length }) => {
    start += length;
    return marksIn(spans, { start: start - length, end: start - 1 }, other.length);
  });
}
