// The fields of a part are hashed with the body, octet for octet.
import { CRLF, isAscii, type Octets } from '../../../base/octets.ts';
import { type Field, fieldsNamed, parseField } from '../../../mail/message.ts';
import { anyOf, type Choices, cached, map, only, product, ranked } from '../../search/choices.ts';
import { type Change, type EarlierText, excerpt, undoInTurn } from '../change.ts';
import { applyEdits, type FieldEdit, withValues } from '../header/field-edit.ts';
import { layOutAgain } from '../header/folding.ts';
import { relabelEncoding, respellType } from '../header/mime-fields.ts';
import type { EarlierContent, PartContext } from './context.ts';

const MOST_FIELDS = 12;
const ENCODING_FIELD = 'content-transfer-encoding';

/** The Content-Transfer-Encoding fields that may have declared some content, the usual one first. Null: there was none. */
export function encodingLabels({ text, encoding }: EarlierContent): Choices<string | null> {
  if (encoding && encoding !== 'none') {
    const titled = encoding.replace(/\b[a-z]/g, (letter) => letter.toUpperCase());
    return ranked([encoding, encoding.toUpperCase(), titled].map((value, index) => ({ cost: index ? 5 : 0, value })));
  }
  const labels = isAscii(text)
    ? ['7bit', null, '8bit', '7BIT', '7Bit']
    : ['8bit', null, '7bit', '8BIT', 'binary', '8Bit'];
  return ranked(labels.map((value, index) => ({ cost: 1.25 * index, value })));
}

function costOfAdded({ key }: Field, context: PartContext): number {
  if (key === 'x-mime-autoconverted') return Math.max(-4, context.leastCost);
  if (key === 'x-attachment-id') return 6;
  if (key.startsWith('x-')) return Math.max(-1, context.leastCost);
  return key.startsWith('content-') && key !== ENCODING_FIELD && key !== 'content-disposition' ? 7 : 5;
}

function earlierForms(field: Field, context: PartContext): Choices<FieldEdit[]> {
  const { name, key, value } = field;
  const steps = [layOutAgain(name, 6)];
  if (key === 'content-type') steps.unshift(respellType(name, /"US-ASCII"/.test(value) ? 0 : 5));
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
  return anyOf([
    { cost: 0, value: forms },
    { cost: costOfAdded(field, context), value: () => only([{ field, earlier: null, changes: [inserted] }]) },
  ]);
}

const knownEdits = new WeakMap<readonly Field[], Choices<FieldEdit[]>>();

/** The edits that a part's fields may need, whatever became of its content. */
export function partFieldEdits(fields: readonly Field[], context: PartContext): Choices<FieldEdit[]> {
  const forms = () => product(fields.slice(0, MOST_FIELDS).map((field) => cached(earlierForms(field, context))));
  const edits = knownEdits.get(fields) ?? cached(map(forms(), (all) => all.flat()));
  knownEdits.set(fields, edits);
  return edits;
}

/** The edit that gives Content-Transfer-Encoding a label, or takes it out. */
export function relabel(fields: readonly Field[], label: string | null): FieldEdit {
  const [field = null] = fieldsNamed(fields, ENCODING_FIELD);
  const earlier = label === null ? null : parseField(`${field?.name ?? 'Content-Transfer-Encoding'}: ${label}`);
  return { field, earlier, changes: [] };
}

export function writeFields(fields: readonly Field[], edits: readonly FieldEdit[]): EarlierText {
  const text: Octets = applyEdits(fields, edits)
    .map(({ raw }) => raw + CRLF)
    .join('');
  return { text, changes: edits.flatMap(({ changes }) => changes) };
}
