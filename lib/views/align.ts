// Finds the lines that two texts share, in bounded time. Past a bound, lines count as replaced: the diff is then
// longer than it need be, but never wrong.
import { type SharedRun, sharedRuns } from '../base/line-diff.ts';
import { indexAtOrBelow } from '../mail/body.ts';

export interface LineList {
  length: number;
  line(index: number): string;
}

type Pair = Pick<SharedRun, 'before' | 'after'>;

const MOST_LINES = 1_000_000;
const MOST_EDITS = 200;

/** The longest increasing subsequence by `before`, of pairs that are sorted by `after`. */
export function inOrder<Item extends Pair>(pairs: readonly Item[]): Item[] {
  type Link = { pair: Item; previous: Link | undefined };
  const ends: Link[] = [];
  const endValues: number[] = [];
  for (const pair of pairs) {
    const length =
      pair.before < (endValues[0] ?? Number.POSITIVE_INFINITY) ? 0 : indexAtOrBelow(endValues, pair.before) + 1;
    ends[length] = { pair, previous: ends[length - 1] };
    endValues[length] = pair.before;
  }
  const longest: Item[] = [];
  for (let link = ends.at(-1); link; link = link.previous) longest.push(link.pair);
  return longest.reverse();
}

/** Maps each line to its index, or to -1 if it occurs more than once. */
function uniquePlaces(lines: readonly string[]): Map<string, number> {
  const places = new Map<string, number>();
  for (const [index, line] of lines.entries()) places.set(line, places.has(line) ? -1 : index);
  return places;
}

/** Adds a run to a list, as part of the last one if it continues that. */
export function appendRun(runs: SharedRun[], run: SharedRun): void {
  const last = runs.at(-1);
  if (last && last.before + last.length === run.before && last.after + last.length === run.after)
    last.length += run.length;
  else if (run.length) runs.push({ ...run });
}

/** Patience diff: lines that occur once on each side are anchors, and only the gaps between them are searched. */
export function alignLists(before: readonly string[], after: readonly string[]): SharedRun[] {
  const placesBefore = uniquePlaces(before);
  const candidates: SharedRun[] = [];
  for (const [line, place] of uniquePlaces(after)) {
    const earlier = placesBefore.get(line) ?? -1;
    if (place >= 0 && earlier >= 0) candidates.push({ before: earlier, after: place, length: 1 });
  }
  const runs: SharedRun[] = [];
  let at: Pair = { before: 0, after: 0 };
  for (const anchor of [...inOrder(candidates), { before: before.length, after: after.length, length: 0 }]) {
    if (anchor.before > at.before && anchor.after > at.after) {
      const gap = sharedRuns(before.slice(at.before, anchor.before), after.slice(at.after, anchor.after), MOST_EDITS);
      for (const run of gap) appendRun(runs, shifted(run, at));
    }
    appendRun(runs, anchor);
    at = { before: anchor.before + 1, after: anchor.after + 1 };
  }
  return runs;
}

export const shifted = (run: SharedRun, by: Pair): SharedRun => ({
  before: run.before + by.before,
  after: run.after + by.after,
  length: run.length,
});

export const sliceOf = (list: LineList, from: number, to: number): string[] =>
  Array.from({ length: to - from }, (_, offset) => list.line(from + offset));

/** As `alignLists`, for lines that are made on demand. `shared` counts lines at each end that are known to be equal. */
export function alignLines(before: LineList, after: LineList, shared = { head: 0, tail: 0 }): SharedRun[] {
  let { head, tail } = shared;
  const most = Math.min(before.length, after.length, head + tail + MOST_LINES);
  while (head + tail < most && before.line(head) === after.line(head)) head++;
  while (head + tail < most && before.line(before.length - 1 - tail) === after.line(after.length - 1 - tail)) tail++;
  const end = { before: before.length - tail, after: after.length - tail };
  const runs: SharedRun[] = [];
  appendRun(runs, { before: 0, after: 0, length: head });
  if (end.before + end.after - 2 * head <= MOST_LINES) {
    const middle = alignLists(sliceOf(before, head, end.before), sliceOf(after, head, end.after));
    for (const run of middle) appendRun(runs, shifted(run, { before: head, after: head }));
  }
  appendRun(runs, { ...end, length: tail });
  return runs;
}
