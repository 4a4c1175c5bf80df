// The four wire families before the working group's drafts. Each is one profile with its known variants.
import type { AlgorithmName } from '../../crypto/algorithms.ts';
import { checkMailVersionExtras } from '../checks/mail-version.ts';
import { type Draft, onlyForm, type Rules, type Variant } from '../draft.ts';
import { amendIgnored, STANDARD_HEADER_FORM } from '../header-form.ts';
import { claytonFamily, marchFamily } from '../read/clayton.ts';
import { januaryFamily } from '../read/january.ts';
import { MAIL_VERSION_KEYS, mailVersionFamily } from '../read/mail-version.ts';
import { type SigningForm, STANDARD_SIGNING_FORM } from '../signing-input.ts';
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
  'empty-tag': 'an empty s=',
  json: 'the JSON of s= with empty signatures',
  dot: 'a dot for each signature value',
};

const relaxed = (order: 'grouped' | 'interleaved', blank: keyof typeof BLANKS): Variant<SigningForm> => ({
  form: { ...STANDARD_SIGNING_FORM, whitespace: 'collapsed', order, blank },
  label: `fields ${order}, and ${BLANKS[blank]}`,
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
    { form: { ...STANDARD_HEADER_FORM, repeats: 'top-down' }, label: 'repeated fields top-down, as the text has it' },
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
    { form: { ...STANDARD_HEADER_FORM, sort: 'written-name' }, label: 'names sorted as written' },
  ],
  custody: false,
};

export const mailVersion: Draft<'mail-version'> = {
  ...early,
  id: 'mail-version',
  family: mailVersionFamily,
  ignored: { names: new Set([...MAIL_VERSION_KEYS, 'dkim2-signature']), prefixes: [] },
  headerForms: onlyForm({ ...STANDARD_HEADER_FORM, sort: 'none', repeats: 'top-down' }),
  bodyForm: 'relaxed',
  signingForms: onlyForm({ ...relaxed('interleaved', 'empty-tag').form, finalLineEnd: false }),
  custody: false,
  extraChecks: checkMailVersionExtras,
};
