// Fields whose earlier form is on record: in DKIM1's `z=`, or in the sender's copy.
import { relaxedValue } from '../../../mail/canonical-field.ts';
import { type Field, fieldsNamed, parseField } from '../../../mail/message.ts';
import { changedValue } from './changed-value.ts';
import type { HeaderClues } from './clues.ts';
import { earlierForms } from './field.ts';
import { type FieldEdit, undoAddition, undoRemoval } from './field-edit.ts';

const MOST_FORMS_COMPARED = 200;

/** The edit that restores the copy's value. It names the kind of change if a known one gives that value. */
function replacement(field: Field, earlier: Field, source: string, clues: HeaderClues): FieldEdit {
  if (relaxedValue(field) === relaxedValue(earlier))
    return {
      field,
      earlier,
      changes: [{ code: 'header-refolded', sentence: `${field.name} was laid out differently`, field: field.name }],
    };
  const forms = earlierForms(field, clues);
  for (let rank = 0; rank < MOST_FORMS_COMPARED; rank++) {
    const [edit] = forms(rank)?.build() ?? [];
    if (edit?.earlier && relaxedValue(edit.earlier) === relaxedValue(earlier)) return { ...edit, earlier };
  }
  return { field, earlier, changes: [changedValue(earlier, field, source)] };
}

/** The fields that have no equal among `others`. Each of `others` is matched at most once. */
function unmatchedFields(
  fields: readonly Field[],
  others: readonly Field[],
  written: (field: Field) => string,
): Field[] {
  const remaining = others.map(written);
  const unmatched: Field[] = [];
  for (const field of fields) {
    const index = remaining.indexOf(written(field));
    if (index < 0) unmatched.push(field);
    else remaining.splice(index, 1);
  }
  return unmatched;
}

/** The edits that turn the fields of one name into the copy's. */
function differences(present: readonly Field[], copied: readonly Field[], source: string, clues: HeaderClues) {
  const written = (field: Field) => (clues.coverage.signsLayout ? field.raw : relaxedValue(field));
  const extra = unmatchedFields(present, copied, written);
  const lost = unmatchedFields(copied, present, written);
  const replaced = extra.map((field, index) => {
    const earlier = lost[index];
    return earlier ? replacement(field, earlier, source, clues) : undoAddition(field);
  });
  return [...replaced, ...lost.slice(extra.length).map(undoRemoval)];
}

/** For each covered name in which a copy differs, the edits that restore the copy's fields. */
export function copiedFields(clues: HeaderClues, most: number): Map<string, FieldEdit[]> {
  const { fields, coverage, sentFields } = clues;
  // Signers often leave the space after the colon out of `z=`.
  const fromTag = coverage.copiedFields.map((field) => parseField(field.raw.replace(/^([^:]*:)(?![ \t\r])/, '$1 ')));
  // `z=` may list only some fields, so only those are compared. The sender's copy is complete, so all are.
  const copies = [
    { source: 'z=', copy: fromTag, compared: fromTag },
    { source: 'the sender’s copy', copy: sentFields ?? [], compared: sentFields ? [...sentFields, ...fields] : [] },
  ];
  const edits = new Map<string, FieldEdit[]>();
  for (const { source, copy, compared } of copies) {
    const keys = [...new Set(compared.map(({ key }) => key))].filter(coverage.covers).slice(0, most);
    for (const key of keys) {
      const [present = [], copied = []] = [fields, copy].map((all) => fieldsNamed(all, key).slice(0, most));
      edits.set(key, differences(present, copied, source, clues));
    }
  }
  return edits;
}
