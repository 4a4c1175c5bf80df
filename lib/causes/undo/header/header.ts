// An earlier header is one choice for each field: unchanged, absent, untagged, unquoted, and so on.
import type { Field } from '../../../mail/message.ts';
import { anyOf, type Choices, cached, map, only, product } from '../../search/choices.ts';
import { addedTogether, costOfAdded } from './added-fields.ts';
import { type HeaderClues, LIST_FIELD } from './clues.ts';
import { copiedFields } from './copied-fields.ts';
import { earlierForms } from './field.ts';
import { type FieldEdit, undoAddition } from './field-edit.ts';
import { otherOrders } from './field-order.ts';
import { removedFields } from './removed-fields.ts';

type Edits = Choices<FieldEdit[]>;

const MOST_FIELDS = 96;
const UNCHANGED: Edits = only([]);
// The sender's copy is tried first. It can be wrong, since a submission server may add fields before signing.
const COST_OF_IGNORING_THE_COPY = 3;

/** A server that supplies one field of such a group usually supplies them all. */
const SUPPLIED_TOGETHER = [/^(?:date|message-id)$/, /^(?:mime-version|content-type|content-transfer-encoding)$/];

function allOf(lists: readonly Edits[]): Edits {
  return map(product(lists.map(cached)), (edits) => ([] as FieldEdit[]).concat(...edits));
}

function presentOrAdded(field: Field, clues: HeaderClues, addedCost = costOfAdded(field, clues)): Edits {
  return anyOf([
    { cost: 0, value: () => earlierForms(field, clues) },
    { cost: addedCost, value: () => only([undoAddition(field)]) },
  ]);
}

function suppliedGroup(fields: readonly Field[], clues: HeaderClues): Edits {
  const singly = allOf(fields.map((field) => presentOrAdded(field, clues)));
  if (fields.length < 2) return singly;
  const cost = Math.max(0.5, Math.min(3, ...fields.map((field) => costOfAdded(field, clues) + 1)));
  return anyOf([
    { cost: 0, value: () => singly },
    { cost, value: () => only(fields.map(undoAddition)) },
  ]);
}

/** Three guesses: a list added the List fields, it added none of them, or it added all but List-Unsubscribe. */
function listGroup(fields: readonly Field[], clues: HeaderClues): Edits {
  if (!fields.length) return UNCHANGED;
  const isUnsubscribe = ({ key }: Field) => key.startsWith('list-unsubscribe');
  const assuming = (isAdded: (field: Field) => boolean) => () =>
    allOf(fields.map((field) => presentOrAdded(field, clues, isAdded(field) ? -6 : 6)));
  const isMixed = fields.some(isUnsubscribe) && !fields.every(isUnsubscribe);
  return anyOf([
    { cost: 0, value: assuming(() => true) },
    { cost: fields.every(isUnsubscribe) ? -1 : 2, value: assuming(() => false) },
    ...(isMixed ? [{ cost: 4, value: assuming((field) => !isUnsubscribe(field)) }] : []),
  ]);
}

/** For each field name in a copy, takes the copy's fields first and falls back on guesses. */
function againstCopy(copied: Map<string, FieldEdit[]>, covered: readonly Field[], clues: HeaderClues): Edits[] {
  return [...copied].map(([key, edits]) => {
    const present = covered.filter((field) => field.key === key);
    const guessed = () => allOf(present.map((field) => presentOrAdded(field, clues, 2 * COST_OF_IGNORING_THE_COPY)));
    const doubt = LIST_FIELD.test(key) || !edits.length ? 3 * COST_OF_IGNORING_THE_COPY : COST_OF_IGNORING_THE_COPY;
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
    otherOrders(covered),
  ]);
}
