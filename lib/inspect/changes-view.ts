import { type SharedRun, sharedRuns } from '../base/line-diff.ts';
import { bytesToOctets } from '../base/octets.ts';
import { unfold } from '../base/whitespace.ts';
import { isChainField } from '../dkim2/drafts/index.ts';
import type { Step } from '../dkim2/recipe/recipe.ts';
import { isKnown, type Revision, type Unknown } from '../dkim2/revisions.ts';
import { type Body, bodyLine, indexAtOrBelow } from '../mail/body.ts';
import { relaxedField } from '../mail/canonical-field.ts';
import type { Field } from '../mail/message.ts';
import { diffView, type Side } from './diff.ts';
import { copyingStep, namingStep } from './message-view.ts';
import { headingView, joinViews, noteView, type View } from './rows.ts';

// A recipe may restate lines that did not change. Gaps up to this size are searched for them.
const MOST_LINES_COMPARED = 5000;

const cannotShow = ({ why }: Unknown): View => noteView(`No comparison: ${why}.`);

function headerDiff(earlier: Revision, later: Revision, opened: readonly string[]): View {
  if (!isKnown(later.fields)) return cannotShow(later.fields);
  if (!isKnown(earlier.fields)) return cannotShow(earlier.fields);
  const [was = [], now = []] = [earlier.fields, later.fields].map((fields) =>
    fields.filter((field) => !isChainField(field)),
  );
  const side = (fields: Field[]): Side => ({
    length: fields.length,
    // A restored value may lack the space after the colon, which is not hashed and is no change.
    line: (index) => unfold(fields[index]?.raw ?? '').replace(/^([^:]*:)(?=[^ \t])/, '$1 '),
    ref: (index) => fields[index] && namingStep(later, fields[index]),
  });
  return diffView(side(was), side(now), sharedRuns(was.map(relaxedField), now.map(relaxedField)), {
    id: 'h',
    noun: 'field',
    opened,
  });
}

const bodySide = (body: Body, ref: Side['ref']): Side => ({
  length: body.lineCount,
  line: (index) => bytesToOctets(bodyLine(body, index)),
  label: (index) => `${index + 1}`,
  ref,
});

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

function withRestatedLines(copied: readonly SharedRun[], before: Side, after: Side): SharedRun[] {
  const slice = (side: Side, from: number, to: number) =>
    Array.from({ length: to - from }, (_, offset) => side.line(from + offset));
  const runs: SharedRun[] = [];
  const at = { before: 0, after: 0 };
  let room = MOST_LINES_COMPARED;
  for (const run of [...copied, { before: before.length, after: after.length, length: 0 }]) {
    const size = run.before - at.before + run.after - at.after;
    if (run.before > at.before && run.after > at.after && size <= room) {
      room -= size;
      for (const inner of sharedRuns(slice(before, at.before, run.before), slice(after, at.after, run.after))) {
        runs.push({ before: at.before + inner.before, after: at.after + inner.after, length: inner.length });
      }
    }
    if (run.length) runs.push(run);
    Object.assign(at, { before: run.before + run.length, after: run.after + run.length });
  }
  return runs;
}

function bodyDiff(earlier: Revision, later: Revision, opened: readonly string[]): View {
  if (!isKnown(later.body)) return cannotShow(later.body);
  if (!isKnown(earlier.body)) return cannotShow(earlier.body);
  const written = later.instance?.recipe?.body;
  const steps: Step[] = Array.isArray(written)
    ? written
    : [{ kind: 'copy', from: 1, to: later.body.lineCount, path: 'b' }];
  const { runs, starts } = copiedRuns(steps);
  const before = bodySide(
    earlier.body,
    (line) => `${later.instance?.id}.r.${steps[indexAtOrBelow(starts, line)]?.path}`,
  );
  const after = bodySide(later.body, copyingStep(later));
  return diffView(before, after, withRestatedLines(runs, before, after), { id: 'b', noun: 'line', opened });
}

/** What was changed to make `later` out of `earlier`. */
export const changesView = (earlier: Revision, later: Revision, opened: readonly string[]): View =>
  joinViews([
    headingView('Header'),
    headerDiff(earlier, later, opened),
    headingView('Body'),
    bodyDiff(earlier, later, opened),
  ]);
