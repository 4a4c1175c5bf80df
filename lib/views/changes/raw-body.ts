// The diff of two bodies as they are on the wire.
import type { SharedRun } from '../../base/line-diff.ts';
import { bytesToOctets, joinBytes, sameBytes } from '../../base/octets.ts';
import { type Body, bodyLine, bodyToChunks, indexAtOrBelow, segmentsToBody, sliceBody } from '../../mail/body.ts';
import type { Instance } from '../../protocol/dkim2/chain.ts';
import type { Step } from '../../protocol/dkim2/recipe/recipe.ts';
import { alignLines, alignLists, appendRun, shifted, sliceOf } from '../align.ts';
import type { DiffSide, LineDiff } from '../line-diff.ts';
import { copyingStep } from '../recipe-refs.ts';

// A recipe may restate lines that did not change. Gaps up to this size are searched for them.
const MOST_LINES_COMPARED = 50_000;
const BLOCK_LINES = 4096;

const bodySide = (body: Body, ref?: DiffSide['ref']): DiffSide => ({
  length: body.lineCount,
  line: (index) => bytesToOctets(bodyLine(body, index)),
  label: (index) => `${index + 1}`,
  ref,
});

const blockAt = (body: Body, line: number): Uint8Array =>
  joinBytes(bodyToChunks(segmentsToBody(sliceBody(body, line, line + BLOCK_LINES))));

/** How many lines at each end are the same, in whole blocks. That is far quicker than reading each line. */
function sharedBlocks(a: Body, b: Body): { head: number; tail: number } {
  const most = Math.min(a.lineCount, b.lineCount) - BLOCK_LINES;
  let head = 0;
  let tail = 0;
  const nextFromEnd = (body: Body) => blockAt(body, body.lineCount - tail - BLOCK_LINES);
  while (head <= most && sameBytes(blockAt(a, head), blockAt(b, head))) head += BLOCK_LINES;
  while (head + tail <= most && sameBytes(nextFromEnd(a), nextFromEnd(b))) tail += BLOCK_LINES;
  return { head, tail };
}

/** The recipe already says which lines are shared, so a large body is never compared line by line. */
function copiedRuns(steps: readonly Step[]): { runs: SharedRun[]; starts: number[] } {
  const runs: SharedRun[] = [];
  const starts: number[] = [];
  let emitted = 0;
  let copiedTo = 0;
  for (const step of steps) {
    starts.push(emitted);
    const length = step.kind === 'copy' ? step.to - step.from + 1 : step.items.length;
    if (step.kind === 'copy' && step.from > copiedTo) {
      runs.push({ before: emitted, after: step.from - 1, length });
      copiedTo = step.to;
    }
    emitted += length;
  }
  return { runs, starts };
}

function withRestatedLines(copied: readonly SharedRun[], before: DiffSide, after: DiffSide): SharedRun[] {
  const runs: SharedRun[] = [];
  let at = { before: 0, after: 0 };
  let room = MOST_LINES_COMPARED;
  for (const run of [...copied, { before: before.length, after: after.length, length: 0 }]) {
    const size = run.before - at.before + run.after - at.after;
    if (run.before > at.before && run.after > at.after && size <= room) {
      room -= size;
      const restated = alignLists(sliceOf(before, at.before, run.before), sliceOf(after, at.after, run.after));
      for (const inner of restated) appendRun(runs, shifted(inner, at));
    }
    appendRun(runs, run);
    at = { before: run.before + run.length, after: run.after + run.length };
  }
  return runs;
}

/** `instance` is the one whose recipe made `earlier` out of `later`, if there is one. */
export function rawBodyDiff(earlier: Body, later: Body, instance: Instance | undefined): LineDiff {
  const steps = instance?.recipe?.body;
  if (!Array.isArray(steps)) {
    const [before, after] = [bodySide(earlier), bodySide(later)];
    const runs =
      earlier === later
        ? [{ before: 0, after: 0, length: later.lineCount }]
        : alignLines(before, after, sharedBlocks(earlier, later));
    return { before, after, runs, noun: 'line' };
  }
  const { runs, starts } = copiedRuns(steps);
  const before = bodySide(earlier, (line) => `${instance?.id}.r.${steps[indexAtOrBelow(starts, line)]?.path}`);
  const after = bodySide(later, copyingStep(instance));
  return { before, after, runs: withRestatedLines(runs, before, after), noun: 'line' };
}
