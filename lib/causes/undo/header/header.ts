// A header is a product of choices, one for each field: as it is, absent, untagged, unquoted, and so on.
import type { Field } from '../../../mail/message.ts';
import { anyOf, type Choices, cached, map, only, product } from '../../search/choices.ts';
import { addedTogether, costOfAdded } from './added-fields.ts';
import { type HeaderClues, LIST_FIELD } from './clues.ts';
import { copiedFields } from './copied-fields.ts';
import { earlierForms } from './field.ts';
import { type FieldEdit, takeOut } from './field-edit.ts';
import { removedFields } from './removed-fields.ts';

type Edits = Choices<FieldEdit[]>;

const MOST_FIELDS = 96;
const UNCHANGED: Edits = only([]);
// A copy outweighs every guess, but a Sent folder's may lack what the submission server added before signing.
const COST_OF_DOUBTING_A_COPY = 3;

/** Servers that find one of a group missing mostly find all of it missing. */
const SUPPLIED_TOGETHER = [/^(?:date|message-id)$/, /^(?:mime-version|content-type|content-transfer-encoding)$/];

function allOf(lists: readonly Edits[]): Edits {
  return map(product(lists.map(cached)), (edits) => ([] as FieldEdit[]).concat(...edits));
}

function presentOrAdded(field: Field, clues: HeaderClues, addedCost = costOfAdded(field, clues)): Edits {
  return anyOf([
    { cost: 0, value: () => earlierForms(field, clues) },
    { cost: addedCost, value: () => only([takeOut(field)]) },
  ]);
}

function suppliedGroup(fields: readonly Field[], clues: HeaderClues): Edits {
  const singly = allOf(fields.map((field) => presentOrAdded(field, clues)));
  if (fields.length < 2) return singly;
  const cost = Math.max(0.5, Math.min(3, ...fields.map((field) => costOfAdded(field, clues) + 1)));
  return anyOf([
    { cost: 0, value: () => singly },
    { cost, value: () => only(fields.map(takeOut)) },
  ]);
}

/** A list added nearly all of its usual fields, or all but the author's way to unsubscribe, or nearly none. */
function listGroup(fields: readonly Field[], clues: HeaderClues): Edits {
  if (!fields.length) return UNCHANGED;
  const isUnsubscribe = ({ key }: Field) => key.startsWith('list-unsubscribe');
  const supposing = (isAdded: (field: Field) => boolean) => () =>
    allOf(fields.map((field) => presentOrAdded(field, clues, isAdded(field) ? -6 : 6)));
  const isMixed = fields.some(isUnsubscribe) && !fields.every(isUnsubscribe);
  return anyOf([
    { cost: 0, value: supposing(() => true) },
    { cost: fields.every(isUnsubscribe) ? -1 : 2, value: supposing(() => false) },
    ...(isMixed ? [{ cost: 4, value: supposing((field) => !isUnsubscribe(field)) }] : []),
  ]);
}

/** With a copy at hand, each name is as in the copy, or else left to guesses. */
function againstCopy(copied: Map<string, FieldEdit[]>, covered: readonly Field[], clues: HeaderClues): Edits[] {
  return [...copied].map(([key, edits]) => {
    const present = covered.filter((field) => field.key === key);
    const guessed = () => allOf(present.map((field) => presentOrAdded(field, clues, 2 * COST_OF_DOUBTING_A_COPY)));
    const doubt = LIST_FIELD.test(key) || !edits.length ? 3 * COST_OF_DOUBTING_A_COPY : COST_OF_DOUBTING_A_COPY;
    return anyOf([
      { cost: 0, value: () => only(edits) },
      { cost: doubt, value: guessed },
    ]);
  });
}

/** Every combination of earlier forms of the fields that a signature covers, likeliest first. */
export function earlierHeaders(clues: HeaderClues): Edits {
  const all = clues.fields.filter((field) => field !== clues.coverage.own && clues.coverage.covers(field.key));
  const covered = all.length > MOST_FIELDS ? [...all.slice(0, MOST_FIELDS / 2), ...all.slice(-MOST_FIELDS / 2)] : all;
  const copied = copiedFields(clues, MOST_FIELDS);
  const guessed = covered.filter(({ key }) => !copied.has(key));
  const matching = (pattern: RegExp) => guessed.filter(({ key }) => pattern.test(key));
  const ungrouped = guessed.filter(({ key }) => ![LIST_FIELD, ...SUPPLIED_TOGETHER].some((group) => group.test(key)));
  return allOf([
    ...againstCopy(copied, covered, clues),
    listGroup(matching(LIST_FIELD), clues),
    ...SUPPLIED_TOGETHER.map((group) => suppliedGroup(matching(group), clues)),
    ...ungrouped.map((field) => presentOrAdded(field, clues)),
    ...[...removedFields(clues)].filter(([key]) => !copied.has(key)).map(([, edits]) => edits),
    addedTogether(guessed, clues),
  ]);
}
