import { type Field, parseField } from '../../../mail/message.ts';
import { type Choices, map } from '../../search/choices.ts';
import { type Change, type EarlierText, excerpt } from '../change.ts';

/** Puts `earlier` where `field` stands. Without `earlier` the field was added; without `field` it was removed. */
export interface FieldEdit {
  field: Field | null;
  earlier: Field | null;
  changes: Change[];
}

const nameOf = ({ name, raw }: Field): string => name || `The line ${excerpt(raw, 60)}`;

export const undoAddition = (field: Field): FieldEdit => ({
  field,
  earlier: null,
  changes: [{ code: 'header-field-added', sentence: `${nameOf(field)} was added`, field: nameOf(field) }],
});

export const undoRemoval = (earlier: Field): FieldEdit => ({
  field: null,
  earlier,
  changes: [{ code: 'header-field-removed', sentence: `${excerpt(earlier.raw, 80)} was removed`, field: earlier.name }],
});

/** The edits that give a field each of some earlier values. */
export const withValues = (field: Field, values: Choices<EarlierText>): Choices<FieldEdit[]> =>
  map(values, ({ text, changes }) => {
    if (text === field.value) return [];
    const nameAndColon = field.raw.slice(0, field.raw.length - field.value.length);
    return [{ field, earlier: parseField(nameAndColon + text), changes }];
  });

/** Of two edits to one field, the later counts. */
export function applyEdits(fields: readonly Field[], edits: readonly FieldEdit[]): Field[] {
  const replaced = new Map<Field, Field | null>();
  const restored: Field[] = [];
  for (const { field, earlier } of edits) {
    if (field) replaced.set(field, earlier);
    else if (earlier) restored.push(earlier);
  }
  const result: Field[] = [];
  for (const field of fields) {
    const earlier = replaced.get(field);
    if (earlier !== null) result.push(earlier ?? field);
  }
  return restored.length ? result.concat(restored) : result;
}
