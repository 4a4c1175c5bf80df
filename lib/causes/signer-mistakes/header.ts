// Wrong ways to prepare a header for its hash.
import type { HeaderForm } from '../../protocol/dkim2/header-form.ts';
import type { FormMistake } from '../diagnosis.ts';

export const HEADER_FORM_MISTAKES: FormMistake<HeaderForm>[] = [
  { code: 'header-space-after-colon', condition: 'a space follows each colon', forms: [{ separator: ': ' }] },
  {
    code: 'header-fold-leading-space',
    condition: 'a value folded straight after the colon keeps a leading space',
    forms: [{ whitespace: 'space-after-fold' }],
  },
  {
    code: 'header-all-wsp-removed',
    condition: 'all white space is deleted from the values',
    forms: [{ whitespace: 'deleted' }],
  },
  {
    code: 'header-repeats-top-down',
    condition: 'fields of one name go top-most first',
    forms: [{ repeats: 'top-down' }],
  },
  { code: 'header-sorted-by-line', condition: 'whole lines are sorted rather than names', forms: [{ sort: 'line' }] },
  {
    code: 'header-unsorted',
    condition: 'the fields are not sorted',
    forms: [{ sort: 'none', repeats: 'top-down' }, { sort: 'none' }],
  },
  {
    code: 'header-name-case-kept',
    condition: 'names keep their case',
    forms: [{ nameCase: 'kept' }, { nameCase: 'kept', sort: 'written-name' }, { sort: 'written-name' }],
  },
  { code: 'header-lf-endings', condition: 'fields end in LF', forms: [{ lineEnd: '\n' }] },
  { code: 'header-no-final-crlf', condition: 'the last CRLF is left off', forms: [{ finalLineEnd: false }] },
  {
    code: 'header-double-encoded',
    condition: '8-bit octets are read as Latin-1 and encoded as UTF-8',
    forms: [{ doubleEncoded: true }],
  },
];
