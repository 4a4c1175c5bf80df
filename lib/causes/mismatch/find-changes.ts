// Searches for changes made in transit, to a body or to a header.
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
import type { EarlierContent, PartContext } from '../undo/body/context.ts';
import type { Change } from '../undo/change.ts';
import { type HeaderInputs, LIST_FIELD, readClues } from '../undo/header/clues.ts';
import { applyEdits, type FieldEdit } from '../undo/header/field-edit.ts';
import { earlierHeaders } from '../undo/header/header.ts';

/** Content with some changes undone, and the match that proves them. */
export interface Repair {
  content: Content;
  changes: Change[];
  proof: Proof;
}

export interface SearchOptions {
  budget: SearchBudget;
  /** The most work to spend, in octets hashed. */
  allowance: number;
  mistakes: readonly SignerMistake[];
  /** The failure is already explained, so running out of work is not reported. */
  isOptional: boolean;
}

export type HeaderContext = Omit<HeaderInputs, 'coverage' | 'body'>;

const WHOLE_BODY = { name: 'the body', isWholeBody: true, depth: 0 };
// The work for each line: a hash is finished there, in JavaScript.
const LINE_SCAN_WORK = 256;

const bodyText = (body: Body) => bytesToOctets(joinBytes(bodyToChunks(body)));

/** Finds any number of lines appended to the body, in one pass. */
async function withoutLastLines(
  target: Target,
  coverage: BodyCoverage,
  content: Content,
  body: Body,
  budget: SearchBudget,
) {
  if (!(await budget.trySpend(body.byteCount + LINE_SCAN_WORK * Math.min(body.lineCount, MOST_APPENDED_LINES))))
    return null;
  let kept = coverage.signedLines(body) ?? 0;
  // Empty last lines are not hashed, so the author may have written them. Keep them, since a recipe may count them.
  while (kept < body.lineCount - 1 && !bodyLine(body, kept).length) kept++;
  const earlier = { ...content, body: segmentsToBody(sliceBody(body, 0, kept)) };
  const proof = kept < body.lineCount ? await prove(target, earlier, budget) : null;
  if (!proof) return null;
  const added = bodyText(segmentsToBody(sliceBody(body, kept, body.lineCount)));
  return { content: earlier, changes: [appendedChange(added, WHOLE_BODY)], proof };
}

export async function findBodyChanges(
  target: Target,
  content: Content,
  options: SearchOptions,
): Promise<Repair | null> {
  const { body, fields } = content;
  const { budget } = options;
  if (!target.body || !isKnown(body)) return null;
  const shorter = await withoutLastLines(target, target.body, content, body, budget);
  if (shorter || budget.isSpent) return shorter;

  const knownFields = isKnown(fields) ? fields : [];
  const context: PartContext = {
    ...WHOLE_BODY,
    hasListFields: knownFields.some(({ key }) => LIST_FIELD.test(key)),
    // With `l=`, a match says nothing about the end of the body. Try the unchanged text first, so that no needless
    // change is reported.
    leastCost: target.body.isPartial ? 0.5 : Number.NEGATIVE_INFINITY,
    charge: (octets) => budget.charge(octets),
  };
  const contentOf = ({ text }: EarlierContent): Content => ({ fields, body: bytesToBody(octetsToBytes(text)) });
  const candidates = earlierBodies({ fields: knownFields, content: bodyText(body) }, context);
  const found = await findMatch({ ...options, target, candidates, contentOf }, budget);
  if ('ranOut' in found) return noteNoMatch(found, options);
  const { candidate, proof } = found;
  const earlierFields = isKnown(fields) ? fieldsFor(candidate, fields) : fields;
  return { content: { ...contentOf(candidate), fields: earlierFields }, changes: candidate.changes, proof };
}

function noteNoMatch({ ranOut }: { ranOut: boolean }, { budget, isOptional }: SearchOptions): null {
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
  options: SearchOptions,
): Promise<Repair | null> {
  const { fields, body } = content;
  const coverage = target.header;
  if (!coverage || !isKnown(fields) || options.budget.isSpent) return null;
  const candidates = earlierHeaders(readClues(fields, { ...context, coverage, body: isKnown(body) ? body : null }));
  const contentOf = (edits: FieldEdit[]): Content => ({ body, fields: applyEdits(fields, edits) });
  const found = await findMatch({ ...options, target, candidates, contentOf }, options.budget);
  if ('ranOut' in found) return noteNoMatch(found, options);

  const { proof } = found;
  const mistake = options.mistakes.find((known) => known === proof.mistake);
  const edits = await neededEdits(
    found.candidate,
    async (some) => (await prove(target, contentOf(some), options.budget, mistake)) !== null,
  );
  return { content: contentOf(edits), changes: inHeaderOrder(edits, fields).flatMap(({ changes }) => changes), proof };
}
