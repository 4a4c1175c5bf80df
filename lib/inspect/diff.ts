import { diffArrays } from 'diff';
import type { SharedRun } from '../base/line-diff.ts';
import type { Octets } from '../base/octets.ts';
import { count } from '../base/words.ts';
import { joinViews, LONGEST_ROW, linePieces, listView, type Mark, type Row, type View } from './rows.ts';

/** One side of a diff. */
export interface Side {
  length: number;
  line(index: number): Octets;
  label?(index: number): string;
  ref?(index: number): string | undefined;
}

export interface DiffStyle {
  /** Sets this diff's folds apart from others in the same view. */
  id: string;
  noun: string;
  opened: readonly string[];
  exact?: boolean;
}

const CONTEXT = 2;
const MOST_WORD_EDITS = 60;

/** The words of `line` that `other` lacks. Nothing is marked when the two have too little in common. */
function changedWords(line: Octets, other: Octets): Mark[] {
  const words = (text: Octets) => text.slice(0, LONGEST_ROW).match(/[\w\x80-\xff]+|[\s\S]/g) ?? [];
  const marks: Mark[] = [];
  let at = 0;
  let shared = 0;
  for (const { value, added, removed } of diffArrays(words(other), words(line), { maxEditLength: MOST_WORD_EDITS }) ??
    []) {
    if (removed) continue;
    const { length } = value.join('');
    if (added) marks.push({ start: at, end: at + length, changed: true });
    else shared += length;
    at += length;
  }
  return shared * 3 >= Math.min(line.length, other.length, LONGEST_ROW) ? marks : [];
}

/** Unchanged runs are folded, and a removed line is compared word by word with the added line that faces it. */
export function diffView(before: Side, after: Side, runs: readonly SharedRun[], style: DiffStyle): View {
  const lines = (
    side: Side,
    kind: Row['kind'],
    start: number,
    length: number,
    facing?: (offset: number) => Octets | null,
  ): View => ({
    length,
    row(offset) {
      const line = side.line(start + offset);
      const other = facing?.(offset) ?? null;
      const pieces = linePieces(line, other === null ? [] : changedWords(line, other), style);
      return { kind, pieces, label: side.label?.(start + offset), ref: side.ref?.(start + offset) };
    },
  });

  const views: View[] = [];
  const at = { before: 0, after: 0 };
  for (const run of [...runs, { before: before.length, after: after.length, length: 0 }]) {
    const from = { ...at };
    const [removed, added] = [run.before - from.before, run.after - from.after];
    if (removed)
      views.push(
        lines(before, 'removed', from.before, removed, (offset) =>
          offset < added ? after.line(from.after + offset) : null,
        ),
      );
    if (added)
      views.push(
        lines(after, 'added', from.after, added, (offset) =>
          offset < removed ? before.line(from.before + offset) : null,
        ),
      );
    at.before = run.before + run.length;
    at.after = run.after + run.length;

    const head = run.before || run.after ? CONTEXT : 0;
    const tail = at.before < before.length || at.after < after.length ? CONTEXT : 0;
    const hidden = run.length - head - tail;
    const fold = `${style.id}${run.after}`;
    if (hidden < 3 || style.opened.includes(fold)) views.push(lines(after, 'plain', run.after, run.length));
    else {
      const folded: Row = {
        kind: 'fold',
        fold,
        pieces: [{ text: count(hidden, `unchanged ${style.noun}`) }],
        ref: after.ref?.(run.after + head),
      };
      views.push(
        lines(after, 'plain', run.after, head),
        listView([folded]),
        lines(after, 'plain', at.after - tail, tail),
      );
    }
  }
  return joinViews(views);
}
