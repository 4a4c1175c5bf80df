// The search for changes made on the way, for a body and for a header.
import { bytesToOctets, joinBytes, octetsToBytes } from '../../base/octets.ts';
import { type Body, bodyLine, bodyToChunks, bytesToBody, segmentsToBody, sliceBody } from '../../mail/body.ts';
import type { Field } from '../../mail/message.ts';
import { type Content, isKnown } from '../../protocol/dkim2/revisions.ts';
import type { SearchBudget } from '../search/budget.ts';
import { findMatch, type Proof, prove } from '../search/search.ts';
import { MOST_APPENDED_LINES } from '../targets/digest.ts';
import type { BodyCoverage, SignerMistake, Target } from '../targets/target.ts';
import { appendedChange } from '../undo/body/added-lines.ts';
import { earlierBodies } from '../undo/body/body.ts';
import { fieldsFor } from '../undo/body/content-fields.ts';
import type { EarlierContent, Place } from '../undo/body/context.ts';
import type { Change } from '../undo/change.ts';
import { type HeaderCircumstances, LIST_FIELD, readClues } from '../undo/header/clues.ts';
import { applyEdits, type FieldEdit } from '../undo/header/field-edit.ts';
import { earlierHeaders } from '../undo/header/header.ts';

/** Content with some changes undone, which a matching hash proves. */
export interface Repair {
  content: Content;
  changes: Change[];
  proof: Proof;
}

export interface Reach {
  budget: SearchBudget;
  /** The most work to spend, in octets hashed. */
  allowance: number;
  mistakes: readonly SignerMistake[];
  /** Set for a search that is only after a second account: its running out is no news. */
  isOptional: boolean;
}

export type HeaderContext = Omit<HeaderCircumstances, 'coverage' | 'body'>;

const WHOLE_BODY = { name: 'the body', isWholeBody: true, depth: 0 };
// Each line costs the finishing of a hash in script.
const LINE_SCAN_WORK = 256;

const bodyText = (body: Body) => bytesToOctets(joinBytes(bodyToChunks(body)));

/** Finds raw lines of any number at the end, which needs only one pass. */
async function withoutLastLines(
  target: Target,
  coverage: BodyCoverage,
  content: Content,
  body: Body,
  budget: SearchBudget,
) {
  if (!(await budget.afford(body.byteCount + LINE_SCAN_WORK * Math.min(body.lineCount, MOST_APPENDED_LINES))))
    return null;
  let kept = coverage.signedLines(body) ?? 0;
  // Empty lines are not hashed at the end, so they may be the author's: a recipe above may count them.
  while (kept < body.lineCount - 1 && !bodyLine(body, kept).length) kept++;
  const earlier = { ...content, body: segmentsToBody(sliceBody(body, 0, kept)) };
  const proof = kept < body.lineCount ? await prove(target, earlier, budget) : null;
  if (!proof) return null;
  const added = bodyText(segmentsToBody(sliceBody(body, kept, body.lineCount)));
  return { content: earlier, changes: [appendedChange(added, WHOLE_BODY)], proof };
}

export async function findBodyChanges(target: Target, content: Content, reach: Reach): Promise<Repair | null> {
  const { body, fields } = content;
  const { budget } = reach;
  if (!target.body || !isKnown(body)) return null;
  const shorter = await withoutLastLines(target, target.body, content, body, budget);
  if (shorter || budget.isSpent) return shorter;

  const knownFields = isKnown(fields) ? fields : [];
  const place: Place = {
    ...WHOLE_BODY,
    hasListFields: knownFields.some(({ key }) => LIST_FIELD.test(key)),
    // Under `l=` a match proves nothing about the end, so no change may be assumed before it is needed.
    leastCost: target.body.isPartial ? 0.5 : Number.NEGATIVE_INFINITY,
    charge: (octets) => budget.charge(octets),
  };
  const contentOf = ({ text }: EarlierContent): Content => ({ fields, body: bytesToBody(octetsToBytes(text)) });
  const candidates = earlierBodies({ fields: knownFields, content: bodyText(body) }, place);
  const found = await findMatch({ ...reach, target, candidates, contentOf }, budget);
  if ('ranOut' in found) return noteFailure(found, reach);
  const { candidate, proof } = found;
  const earlierFields = isKnown(fields) ? fieldsFor(candidate, fields) : fields;
  return { content: { ...contentOf(candidate), fields: earlierFields }, changes: candidate.changes, proof };
}

function noteFailure({ ranOut }: { ranOut: boolean }, { budget, isOptional }: Reach): null {
  if (ranOut && !isOptional && !budget.cancelled) budget.exhausted = true;
  return null;
}

/** Leaves out each edit that the match does not need, such as one to a repeated field that DKIM1 did not sign. */
async function neededEdits(edits: FieldEdit[], matches: (some: FieldEdit[]) => Promise<boolean>): Promise<FieldEdit[]> {
  const isOverridden = (edit: FieldEdit, index: number) =>
    edit.field && edits.findLastIndex(({ field }) => field === edit.field) > index;
  let needed = edits.filter((edit, index) => !isOverridden(edit, index));
  for (const edit of needed) {
    const others = needed.filter((other) => other !== edit);
    if (await matches(others)) needed = others;
  }
  return needed;
}

const inHeaderOrder = (edits: FieldEdit[], fields: readonly Field[]): FieldEdit[] =>
  edits.toSorted((a, b) => (a.field ? fields.indexOf(a.field) : -1) - (b.field ? fields.indexOf(b.field) : -1));

export async function findHeaderChanges(
  target: Target,
  content: Content,
  context: HeaderContext,
  reach: Reach,
): Promise<Repair | null> {
  const { fields, body } = content;
  const coverage = target.header;
  if (!coverage || !isKnown(fields) || reach.budget.isSpent) return null;
  const candidates = earlierHeaders(readClues(fields, { ...context, coverage, body: isKnown(body) ? body : null }));
  const contentOf = (edits: FieldEdit[]): Content => ({ body, fields: applyEdits(fields, edits) });
  const found = await findMatch({ ...reach, target, candidates, contentOf }, reach.budget);
  if ('ranOut' in found) return noteFailure(found, reach);

  const { proof } = found;
  const mistake = reach.mistakes.find((known) => known === proof.mistake);
  const edits = await neededEdits(
    found.candidate,
    async (some) => (await prove(target, contentOf(some), reach.budget, mistake)) !== null,
  );
  return { content: contentOf(edits), changes: inHeaderOrder(edits, fields).flatMap(({ changes }) => changes), proof };
}
