// Searches for changes made in transit, to a body or to a header.
import { octetsToBytes } from '../../base/octets.ts';
import { type Body, bodyLine, bytesToBody, segmentsToBody, sliceBody } from '../../mail/body.ts';
import type { Field } from '../../mail/message.ts';
import { type Content, isKnown } from '../../protocol/dkim2/revisions.ts';
import type { WrongForm } from '../forms/axes.ts';
import { bodyText } from '../forms/body.ts';
import type { SearchBudget } from '../search/budget.ts';
import { MatchSearch, type Proof, prove } from '../search/search.ts';
import { lineCountWork } from '../targets/digest.ts';
import type { Target } from '../targets/target.ts';
import { appendedChange } from '../undo/body/added-lines.ts';
import { earlierBodies } from '../undo/body/body.ts';
import { fieldsFor } from '../undo/body/content-fields.ts';
import type { EarlierContent, PartContext } from '../undo/body/context.ts';
import type { Change } from '../undo/change.ts';
import { type HeaderInputs, LIST_FIELD, readClues } from '../undo/header/clues.ts';
import { applyEdits, type FieldEdit } from '../undo/header/field-edit.ts';
import { earlierHeaders } from '../undo/header/header.ts';

/** Content with some changes undone, and the match that proves them. */
export interface Undone {
  content: Content;
  changes: Change[];
  proof: Proof;
  /** How unlikely the changes are, where a search has guessed them. */
  cost?: number;
}

/** A search that can be carried on in stages. `allowance` is the most work to spend, in octets hashed. */
export interface ChangeSearch {
  next(allowance: number): Promise<Undone | null>;
  /** Some guesses have not been tried. */
  hasMore(): boolean;
}

export type HeaderContext = Omit<HeaderInputs, 'coverage' | 'body'>;

const WHOLE_BODY = { name: 'the body', isWholeBody: true, depth: 0 };
const MOST_APPENDED_LINES = 20_000;
const NOTHING_TO_SEARCH: ChangeSearch = { next: async () => null, hasMore: () => false };

/** Finds any number of lines appended to the body, in one pass. */
export async function withoutLastLines(target: Target, content: Content, budget: SearchBudget): Promise<Undone | null> {
  const { body } = content;
  if (!isKnown(body) || !(await budget.trySpend(lineCountWork(body, MOST_APPENDED_LINES)))) return null;
  let kept = target.body?.signedLines(body, MOST_APPENDED_LINES) ?? 0;
  // Empty last lines are not hashed, so the author may have written them. Keep them, since a recipe may count them.
  while (kept < body.lineCount - 1 && !bodyLine(body, kept).length) kept++;
  const earlier = { ...content, body: segmentsToBody(sliceBody(body, 0, kept)) };
  const proof = kept < body.lineCount ? await prove(target, earlier, budget) : null;
  if (!proof) return null;
  const added = bodyText(segmentsToBody(sliceBody(body, kept, body.lineCount)));
  return { content: earlier, changes: [appendedChange(added, WHOLE_BODY)], proof };
}

function bodySearch(
  target: Target,
  content: Content,
  body: Body,
  forms: readonly WrongForm[],
  budget: SearchBudget,
): ChangeSearch {
  const { fields } = content;
  const knownFields = isKnown(fields) ? fields : [];
  const context: PartContext = {
    ...WHOLE_BODY,
    hasListFields: knownFields.some(({ key }) => LIST_FIELD.test(key)),
    // With `l=`, a match says nothing about the end of the body. Try the unchanged text first, so that no needless
    // change is reported.
    leastCost: target.body?.isPartial ? 0.5 : Number.NEGATIVE_INFINITY,
    charge: (octets) => budget.charge(octets),
  };
  const contentOf = ({ text }: EarlierContent): Content => ({ fields, body: bytesToBody(octetsToBytes(text)) });
  let search: MatchSearch<EarlierContent> | undefined;
  return {
    hasMore: () => search?.hasMore ?? true,
    async next(allowance) {
      if (!search) {
        const shorter = await withoutLastLines(target, content, budget);
        if (shorter || budget.isSpent) return shorter;
        const candidates = earlierBodies({ fields: knownFields, content: bodyText(body) }, context);
        search = new MatchSearch(target, { candidates, contentOf, forms }, budget);
      }
      const found = await search.next(allowance);
      if (!found) return null;
      const { candidate, proof, cost } = found;
      const earlierFields = isKnown(fields) ? fieldsFor(candidate, fields) : fields;
      return { content: { ...found.content, fields: earlierFields }, changes: candidate.changes, proof, cost };
    },
  };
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

/** `forms` are the signer's mistakes to try on top of the changes. */
export function changeSearch(
  target: Target,
  content: Content,
  context: HeaderContext,
  forms: readonly WrongForm[],
  budget: SearchBudget,
): ChangeSearch {
  const { fields, body } = content;
  const coverage = target.header;
  if (!coverage) return isKnown(body) ? bodySearch(target, content, body, forms, budget) : NOTHING_TO_SEARCH;
  if (!isKnown(fields)) return NOTHING_TO_SEARCH;
  const contentOf = (edits: FieldEdit[]): Content => ({ body, fields: applyEdits(fields, edits) });
  let search: MatchSearch<FieldEdit[]> | undefined;
  return {
    hasMore: () => search?.hasMore ?? true,
    async next(allowance) {
      if (budget.isSpent) return null;
      const clues = () => readClues(fields, { ...context, coverage, body: isKnown(body) ? body : null });
      search ??= new MatchSearch(target, { candidates: earlierHeaders(clues()), contentOf, forms }, budget);
      const found = await search.next(allowance);
      if (!found) return null;
      const { candidate, proof, cost } = found;
      const edits = await neededEdits(
        candidate,
        async (some) => (await prove(target, contentOf(some), budget, proof.form)) !== null,
      );
      return {
        content: contentOf(edits),
        changes: inHeaderOrder(edits, fields).flatMap(({ changes }) => changes),
        proof,
        cost,
      };
    },
  };
}
