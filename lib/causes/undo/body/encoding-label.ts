// The Content-Transfer-Encoding field that goes with an earlier content.
import { isAscii } from '../../../base/octets.ts';
import { type Field, fieldsNamed, parseField } from '../../../mail/message.ts';
import { mediaType, transferEncoding } from '../../../mail/mime.ts';
import { type Choices, map, only, pairs, ranked } from '../../search/choices.ts';
import type { FieldEdit } from '../header/field-edit.ts';
import type { EarlierContent } from './context.ts';
import type { Entity } from './tree.ts';

export const ENCODING_FIELD = 'content-transfer-encoding';
const MOST_PLACES = 6;

/** The edit to a part's Content-Transfer-Encoding, and the index at which that field stood if it has moved. */
export interface Relabelling {
  edit: FieldEdit;
  index: number | null;
}

/** The Content-Transfer-Encoding fields that may have declared some content, the usual one first. Null: there was none. */
export function encodingLabels({ text, encoding }: EarlierContent): Choices<string | null> {
  if (encoding && encoding !== 'none') {
    const titled = encoding.replace(/\b[a-z]/g, (letter) => letter.toUpperCase());
    return ranked([encoding, encoding.toUpperCase(), titled].map((value, index) => ({ cost: index ? 5 : 0, value })));
  }
  const isSevenBit = isAscii(text);
  const labels = isSevenBit ? ['7bit', null, '8bit', '7BIT', '7Bit'] : ['8bit', null, '7bit', '8BIT', 'binary', '8Bit'];
  return ranked(labels.map((value, index) => ({ cost: (isSevenBit ? 1.25 : 2) * index, value })));
}

/** The edit that gives Content-Transfer-Encoding a label, or takes it out. */
export function relabel(fields: readonly Field[], label: string | null): FieldEdit {
  const [field = null] = fieldsNamed(fields, ENCODING_FIELD);
  const earlier = label === null ? null : parseField(`${field?.name ?? 'Content-Transfer-Encoding'}: ${label}`);
  return { field, earlier, changes: [] };
}

/** Servers that convert a part often drop its label, and write the new one below the other fields. */
function earlierPlaces(fields: readonly Field[]): Choices<number | null> {
  const own = fields.filter(({ key }) => key !== 'x-mime-autoconverted');
  const above = own.at(-1)?.key === ENCODING_FIELD ? own.slice(0, -1) : [];
  const moves = above.map((_, index) => ({ cost: own[index - 1]?.key === 'content-type' ? 1.5 : 3, value: index }));
  return ranked([{ cost: 0, value: null }, ...moves.slice(-MOST_PLACES)]);
}

/** A part that holds others is relabelled as 7bit once the 8-bit text inside it has been encoded. */
function containerLabels({ fields }: Entity, { changes }: EarlierContent): Choices<string | null> | null {
  const isContainer = /^(?:multipart|message)\//.test(mediaType(fields));
  if (!isContainer || transferEncoding(fields) !== '7bit' || !changes.some(({ wasUnencoded }) => wasUnencoded))
    return null;
  return ranked(['8bit', '7bit', 'binary'].map((value, index) => ({ cost: 2 * index, value })));
}

/** The ways in which a part may have declared an earlier content. Null: as it does now. */
export function earlierLabels(part: Entity, content: EarlierContent): Choices<Relabelling | null> {
  const labels = content.encoding ? encodingLabels(content) : containerLabels(part, content);
  if (!labels) return only(null);
  return map(pairs(labels, earlierPlaces(part.fields)), ([label, index]) => ({
    edit: relabel(part.fields, label),
    index,
  }));
}
