// Two lists of lines and what they share. The page's rows and the command's unified diff are both made from this.
import type { SharedRun } from '../base/line-diff.ts';
import type { Octets } from '../base/octets.ts';
import { indexAtOrBelow } from '../mail/body.ts';

/** One side of a diff. */
export interface DiffSide {
  length: number;
  line(index: number): Octets;
  label?(index: number): string;
  ref?(index: number): string | undefined;
  /** A remark on a changed line, such as "same text, new encoding". */
  note?(index: number): string | undefined;
  /** False for a line that no signature covers: it may have changed, though it is the same on both sides. */
  isCovered?(index: number): boolean;
  /** The line of the other side that this one replaces, where that is known. */
  counterpart?(index: number): Octets | undefined;
}

export interface LineDiff {
  before: DiffSide;
  after: DiffSide;
  runs: readonly SharedRun[];
  noun: 'line' | 'field';
}

/** `removed` lines at `before` were replaced by `added` lines at `after`. */
export interface Hunk {
  before: number;
  after: number;
  removed: number;
  added: number;
}

export function hunksOf({ before, after, runs }: LineDiff): Hunk[] {
  const hunks: Hunk[] = [];
  let at = { before: 0, after: 0 };
  for (const run of [...runs, { before: before.length, after: after.length, length: 0 }]) {
    const hunk = { ...at, removed: run.before - at.before, added: run.after - at.after };
    if (hunk.removed || hunk.added) hunks.push(hunk);
    at = { before: run.before + run.length, after: run.after + run.length };
  }
  return hunks;
}

/** Returns a function that finds where a line of `after` stood before. A new line gives null. */
export function earlierLines({ runs }: LineDiff): (line: number) => number | null {
  const starts = runs.map(({ after }) => after);
  return (line) => {
    const run = runs[indexAtOrBelow(starts, line)];
    return run && line >= run.after && line < run.after + run.length ? run.before + line - run.after : null;
  };
}
