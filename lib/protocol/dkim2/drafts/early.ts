// The four wire families before the working group's drafts. Each is one profile with its known variants.
import { relaxedValue } from '../../../mail/canonical-field.ts';
import type { AlgorithmName } from '../../crypto/algorithms.ts';
import { checkMailVersionExtras } from '../checks/mail-version.ts';
import { type Draft, onlyForm, type Rules, type Variant } from '../draft.ts';
import { amendIgnored, BY_WRITTEN_NAME, STANDARD_HEADER_FORM, TOP_DOWN, UNSORTED } from '../header-form.ts';
import { claytonFamily, marchFamily } from '../read/clayton.ts';
import { januaryFamily } from '../read/january.ts';
import { MAIL_VERSION_KEYS, mailVersionFamily } from '../read/mail-version.ts';
import {
  DOT_FOR_VALUES,
  EMPTIED_JSON,
  EMPTY_TAG,
  INTERLEAVED,
  type SigningForm,
  STANDARD_SIGNING_FORM,
} from '../signing-input.ts';
import { ietf00 } from './ietf-00.ts';

const early: Rules & Pick<Draft, 'changes'> = {
  ...ietf00,
  signatureAlgorithms: new Map<string, AlgorithmName>([
    ...ietf00.signatureAlgorithms,
    ['rsa', 'rsa-sha256'],
    ['ed25519', 'ed25519-sha256'],
  ]),
  recipeForms: [...ietf00.recipeForms, 'bare-step', 'u-step', 'empty-part', 'null-field', 'unordered-ranges'],
};

const BLANKS = {
  'empty-tag': { form: EMPTY_TAG, label: 'an empty s=' },
  json: { form: EMPTIED_JSON, label: 'the JSON of s= with empty signatures' },
  dot: { form: DOT_FOR_VALUES, label: 'a dot for each signature value' },
};
const ORDERS = { grouped: {}, interleaved: INTERLEAVED };

const relaxed = (order: keyof typeof ORDERS, blank: keyof typeof BLANKS): Variant<SigningForm> => ({
  form: { ...STANDARD_SIGNING_FORM, value: (field) => relaxedValue(field), ...ORDERS[order], ...BLANKS[blank].form },
  label: `fields ${order}, and ${BLANKS[blank].label}`,
});

export const march2026: Draft<'march-2026'> = {
  ...early,
  id: 'march-2026',
  family: marchFamily,
  ignored: amendIgnored(ietf00.ignored, ['authentication-results']),
  signingForms: [relaxed('grouped', 'empty-tag'), relaxed('grouped', 'dot')],
};

export const clayton08: Draft<'clayton-08'> = {
  ...early,
  id: 'clayton-08',
  family: claytonFamily,
  headerForms: [
    { form: STANDARD_HEADER_FORM, label: 'repeated fields bottom-up, as implementations had it' },
    { form: { ...STANDARD_HEADER_FORM, ...TOP_DOWN }, label: 'repeated fields top-down, as the text has it' },
  ],
  signingForms: [
    relaxed('grouped', 'empty-tag'),
    relaxed('grouped', 'json'),
    relaxed('interleaved', 'empty-tag'),
    relaxed('interleaved', 'json'),
  ],
};

export const jan2026: Draft<'jan-2026'> = {
  ...early,
  id: 'jan-2026',
  family: januaryFamily,
  ignored: amendIgnored(ietf00.ignored, ['arc-authentication-results', 'arc-message-signature', 'arc-seal'], ['arc-*']),
  headerForms: [
    { form: STANDARD_HEADER_FORM, label: 'names sorted in lower case' },
    { form: { ...STANDARD_HEADER_FORM, ...BY_WRITTEN_NAME }, label: 'names sorted as written' },
  ],
  custody: false,
};

export const mailVersion: Draft<'mail-version'> = {
  ...early,
  id: 'mail-version',
  family: mailVersionFamily,
  ignored: { names: new Set([...MAIL_VERSION_KEYS, 'dkim2-signature']), prefixes: [] },
  headerForms: onlyForm({ ...STANDARD_HEADER_FORM, ...UNSORTED }),
  bodyForm: 'relaxed',
  signingForms: onlyForm({ ...relaxed('interleaved', 'empty-tag').form, finalLineEnd: false }),
  custody: false,
  extraChecks: checkMailVersionExtras,
};
