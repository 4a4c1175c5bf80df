import type { Span } from '../base/octets.ts';
import { count } from '../base/words.ts';
import { type DiffSide, type Hunk, hunksOf, type LineDiff } from './line-diff.ts';
import { joinViews, linePieces, listView, type Mark, type Row, type View } from './rows.ts';
import { hunkMarks } from './word-diff.ts';

export interface DiffStyle {
  /** Sets this diff's folds apart from others in the same view. */
  id: string;
  opened: readonly string[];
  exact?: boolean;
}

const CONTEXT = 2;
const SHORTEST_FOLD = 3;

interface Stretch {
  kind: Row['kind'];
  start: number;
  length: number;
  marks?(offset: number): Mark[];
}

function noteOn(side: DiffSide, kind: Row['kind'], index: number): string | undefined {
  if (kind === 'added') return side.note?.(index);
  return kind === 'plain' && side.isCovered?.(index) === false ? 'not covered' : undefined;
}

/** "3 unchanged fields and 2 fields not covered", for some lines that are the same on both sides. */
function sameLinesTitle({ after, noun }: LineDiff, from: number, to: number): string {
  let uncovered = 0;
  for (let index = from; after.isCovered && index < to; index++) if (!after.isCovered(index)) uncovered++;
  const unchanged = to - from - uncovered;
  const counts = [
    unchanged && count(unchanged, `unchanged ${noun}`),
    uncovered && `${count(uncovered, noun)} not covered`,
  ];
  return counts.filter(Boolean).join(' and ');
}

export const sideView = (side: DiffSide, { kind, start, length, marks }: Stretch, style?: DiffStyle): View => ({
  length,
  row(offset) {
    const index = start + offset;
    return {
      kind,
      pieces: linePieces(side.line(index), marks?.(offset), style),
      label: side.label?.(index),
      ref: side.ref?.(index),
      note: noteOn(side, kind, index),
    };
  },
});

/** One row that stands for many, until the user opens it. */
export function foldView(
  hidden: View,
  row: Pick<Row, 'ref'> & { fold: string; title: string },
  style: DiffStyle,
): View {
  const { fold, title, ref } = row;
  if (!hidden.length || style.opened.includes(fold)) return hidden;
  return listView([{ kind: 'fold', fold, pieces: [{ text: title }], ref }]);
}

interface Gap extends Span {
  changeAbove: boolean;
  changeBelow: boolean;
}

/** Of unchanged lines, only those next to a change are shown at first. */
function unchangedView(diff: LineDiff, gap: Gap, style: DiffStyle): View {
  const { after } = diff;
  const { start, end, changeAbove, changeBelow } = gap;
  const lines = (from: number, to: number) => sideView(after, { kind: 'plain', start: from, length: to - from }, style);
  const foldStart = start + (changeAbove ? CONTEXT : 0);
  const foldEnd = end - (changeBelow ? CONTEXT : 0);
  if (foldEnd - foldStart < SHORTEST_FOLD) return lines(start, end);
  const title = sameLinesTitle(diff, foldStart, foldEnd);
  const fold = { fold: `${style.id}${start}`, title, ref: after.ref?.(foldStart) };
  return joinViews([lines(start, foldStart), foldView(lines(foldStart, foldEnd), fold, style), lines(foldEnd, end)]);
}

function hunkViews(diff: LineDiff, hunk: Hunk, style: DiffStyle): View[] {
  const removed = { start: hunk.before, length: hunk.removed, marks: hunkMarks(diff, hunk, 'before') };
  const added = { start: hunk.after, length: hunk.added, marks: hunkMarks(diff, hunk, 'after') };
  return [
    sideView(diff.before, { kind: 'removed', ...removed }, style),
    sideView(diff.after, { kind: 'added', ...added }, style),
  ];
}

/** Unchanged runs are folded, and changed lines are compared word by word. */
export function diffView(diff: LineDiff, style: DiffStyle): View {
  const views: View[] = [];
  let start = 0;
  for (const hunk of hunksOf(diff)) {
    const gap = { start, end: hunk.after, changeAbove: views.length > 0, changeBelow: true };
    views.push(unchangedView(diff, gap, style), ...hunkViews(diff, hunk, style));
    start = hunk.after + hunk.added;
  }
  const rest = { start, end: diff.after.length, changeAbove: views.length > 0, changeBelow: false };
  views.push(unchangedView(diff, rest, style));
  return joinViews(views);
}
