// The fields of a part are hashed with the body, octet for octet.

import { CRLF } from '../../../base/octets.ts';
import { type Field, parseField } from '../../../mail/message.ts';
import { anyOf, type Choices, cached, map, only, product } from '../../search/choices.ts';
import { type Change, type EarlierText, excerpt, undoInTurn } from '../change.ts';
import { applyEdits, type FieldEdit, withValues } from '../header/field-edit.ts';
import { layOutAgain } from '../header/folding.ts';
import { relabelEncoding, respellType } from '../header/mime-fields.ts';
import { joinedLines } from '../long-lines.ts';
import type { PartContext } from './context.ts';
import { ENCODING_FIELD, type Relabelling } from './encoding-label.ts';
import { getOrCreate } from './get-or-create.ts';

const MOST_FIELDS = 12;
// Listing the spellings of a field takes about as long as hashing this many octets.
const FIELD_WORK = 32_768;

function costOfAdded({ key }: Field, context: PartContext): number {
  if (key === 'x-mime-autoconverted') return Math.max(-4, context.leastCost);
  if (context.isAttached) return 9;
  if (key === 'x-attachment-id') return 6;
  if (key.startsWith('x-')) return Math.max(-1, context.leastCost);
  return key.startsWith('content-') && key !== ENCODING_FIELD && key !== 'content-disposition' ? 7 : 5;
}

function earlierForms(field: Field, isRelabelled: boolean, context: PartContext): Choices<FieldEdit[]> {
  const { name, key, value } = field;
  context.charge(FIELD_WORK);
  const steps = [layOutAgain(name, 6)];
  if (key === 'content-type') steps.unshift(respellType(name, isRelabelled && /"US-ASCII"/.test(value) ? 0 : 5));
  if (key === ENCODING_FIELD) steps.unshift(relabelEncoding(name, 5, 'same'));
  const rewritten: Change = {
    code: 'body-reencoded',
    sentence: `The ${name} of ${context.name} was written differently`,
  };
  const inserted: Change = {
    code: 'body-inserted',
    sentence: `The field ${excerpt(name)} was put into ${context.name}`,
  };
  const forms = () =>
    map(withValues(field, undoInTurn(value, steps)), (edits) =>
      edits.map((edit) => ({ ...edit, changes: [rewritten] })),
    );
  const wrapped: Change = {
    code: 'body-line-wrapped',
    sentence: `A line of ${context.name} was broken near 998 octets`,
  };
  const joined = joinedLines(field.raw).map(({ cost, text }) => ({
    cost: Math.max(cost, context.leastCost),
    value: () => only([{ field, earlier: parseField(text), changes: [wrapped] }]),
  }));
  return anyOf([
    { cost: 0, value: forms },
    ...joined,
    { cost: costOfAdded(field, context), value: () => only([{ field, earlier: null, changes: [inserted] }]) },
  ]);
}

/** The other fields of an attached message are left alone, unless a line is too long. */
const mayBeRewritten = ({ key, raw }: Field): boolean =>
  /^(?:content-|mime-version|x-mime-autoconverted)/.test(key) || joinedLines(raw).length > 0;

const knownEdits = new WeakMap<readonly Field[], Choices<FieldEdit[]>>();

/** The edits that a part's fields may need, whatever became of its content. */
export function partFieldEdits(fields: readonly Field[], context: PartContext): Choices<FieldEdit[]> {
  // A label in capitals is the mark of a library that wrote the part's fields again.
  const isRelabelled = fields.some(({ key, value }) => key === ENCODING_FIELD && value.includes('7BIT'));
  const open = context.isAttached ? fields.filter(mayBeRewritten) : fields;
  const forms = () =>
    product(open.slice(0, MOST_FIELDS).map((field) => cached(earlierForms(field, isRelabelled, context))));
  return getOrCreate(knownEdits, fields, () => cached(map(forms(), (all) => all.flat())));
}

export function writeFields(
  fields: readonly Field[],
  edits: readonly FieldEdit[],
  label: Relabelling | null,
): EarlierText {
  let earlier = applyEdits(fields, label ? [...edits, label.edit] : edits);
  const moved = label?.edit.earlier;
  if (moved && label.index !== null)
    earlier = earlier.filter((field) => field !== moved).toSpliced(label.index, 0, moved);
  return { text: earlier.map(({ raw }) => raw + CRLF).join(''), changes: edits.flatMap(({ changes }) => changes) };
}
