import { diffArrays } from 'diff';

/** `length` items that stand at `before` in one list and at `after` in the other. */
export interface SharedRun {
  before: number;
  after: number;
  length: number;
}

// Myers' algorithm is quadratic in the number of edits. Past this, the changed middle counts as replaced.
const MOST_EDITS = 1000;

/** The runs that two lists share, in order. */
export function sharedRuns(before: readonly string[], after: readonly string[], mostEdits = MOST_EDITS): SharedRun[] {
  const shortest = Math.min(before.length, after.length);
  let head = 0;
  let tail = 0;
  while (head < shortest && before[head] === after[head]) head++;
  while (tail < shortest - head && before.at(-1 - tail) === after.at(-1 - tail)) tail++;

  const middles = [before.slice(head, before.length - tail), after.slice(head, after.length - tail)] as const;
  const changes = middles.every(({ length }) => length) ? diffArrays(...middles, { maxEditLength: mostEdits }) : [];
  const runs: SharedRun[] = [{ before: 0, after: 0, length: head }];
  const at = { before: head, after: head };
  for (const { added, removed, count } of changes ?? []) {
    if (!added && !removed) runs.push({ ...at, length: count });
    if (!added) at.before += count;
    if (!removed) at.after += count;
  }
  runs.push({ before: before.length - tail, after: after.length - tail, length: tail });
  return runs.filter(({ length }) => length);
}
