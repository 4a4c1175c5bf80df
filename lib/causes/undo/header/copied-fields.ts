// Fields whose earlier form is on record: in DKIM1's `z=`, or in the sender's copy.
import { relaxedValue } from '../../../mail/canonical-field.ts';
import { type Field, fieldsNamed, parseField } from '../../../mail/message.ts';
import { changedValue } from './changed-value.ts';
import type { HeaderClues } from './clues.ts';
import { earlierForms } from './field.ts';
import { type FieldEdit, putBack, takeOut } from './field-edit.ts';

const MOST_FORMS_COMPARED = 200;

/** Says what was done to the field where a known rewriting gives the copy's value, and else only that it changed. */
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

/** The edits that turn the fields of one name into the copy's. */
function differences(present: readonly Field[], copied: readonly Field[], source: string, clues: HeaderClues) {
  const written = (field: Field) => (clues.coverage.signsLayout ? field.raw : relaxedValue(field));
  const lacking = (these: readonly Field[], those: readonly Field[]) => {
    const unmatched = those.map(written);
    return these.filter((field) => {
      const index = unmatched.indexOf(written(field));
      return index < 0 || !unmatched.splice(index, 1);
    });
  };
  const extra = lacking(present, copied);
  const lost = lacking(copied, present);
  const replaced = extra.map((field, index) => {
    const earlier = lost[index];
    return earlier ? replacement(field, earlier, source, clues) : takeOut(field);
  });
  return [...replaced, ...lost.slice(extra.length).map(putBack)];
}

/** For each covered name in which a copy differs, the edits that restore the copy's fields. */
export function copiedFields(clues: HeaderClues, most: number): Map<string, FieldEdit[]> {
  const { fields, coverage, sentFields } = clues;
  // Signers often leave the space after the colon out of `z=`.
  const fromTag = coverage.copiedFields.map((field) => parseField(field.raw.replace(/^([^:]*:)(?![ \t\r])/, '$1 ')));
  // A field that `z=` lacks may have been there all the same, but one that a whole copy lacks was not.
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
