import { type Draft, onlyForm } from '../draft.ts';
import { amendIgnored, STANDARD_HEADER_FORM } from '../header-form.ts';
import type { ProblemCode, WordingChanges } from '../problems.ts';
import { ietfFamily } from '../read/ietf.ts';
import { DOT_FOR_VALUES, STANDARD_SIGNING_FORM } from '../signing-input.ts';

/** Up to -07 these were PERMERROR. */
export const LATER_FAILURES: readonly ProblemCode[] = [
  'expired',
  'future',
  'nd-unexpected',
  'mail-from-mismatch',
  'rcpt-to-mismatch',
  'nd-mismatch',
  'mf-rt-mismatch',
  'd-rt-mismatch',
  'mf-d-mismatch',
  'from-multiple',
  'from-literal',
  'from-not-authentic',
];

const INVALID_JSON = { text: 'Message-Instance m=<x> contains invalid JSON' };

const wording: WordingChanges = {
  ...Object.fromEntries(LATER_FAILURES.map((code) => [code, { state: 'permerror' }])),
  'mf-d-mismatch': { state: 'permerror', text: 'DKIM2-Signature i=<x> MAIL FROM and d= do not match' },
  'no-fields': { state: 'permerror' },
  'key-too-short': { text: 'DKIM2-Signature i=<x> public key <y> is malformed' },
  'recipe-step': INVALID_JSON,
  'recipe-range': INVALID_JSON,
};

/** The first draft of the working group, from which each later one is stated as a difference. */
export const ietf00: Draft<'ietf-00'> = {
  id: 'ietf-00',
  changes: [],
  family: ietfFamily,
  syntax: {
    caselessTags: false,
    alternatives: false,
    canonicalBase64: false,
    bracketsRequired: false,
    nextDomain: false,
  },

  ignored: amendIgnored({ names: new Set(), prefixes: [] }, [
    'message-instance',
    'dkim2-signature',
    'dkim-signature',
    'received',
    'return-path',
    'x-*',
    'arc-*',
  ]),
  headerForms: onlyForm(STANDARD_HEADER_FORM),
  bodyForm: 'simple',
  signingForms: [
    { form: STANDARD_SIGNING_FORM, label: 'nothing for each signature value' },
    { form: { ...STANDARD_SIGNING_FORM, ...DOT_FOR_VALUES }, label: 'a dot for each signature value' },
    {
      form: { ...STANDARD_SIGNING_FORM, ...DOT_FOR_VALUES, lineEnd: '\r\n\r\n' },
      label: 'a dot for each signature value, and two CRLFs after each field',
    },
  ],

  hashAlgorithms: ['sha256'],
  signatureAlgorithms: new Map([
    ['rsa-sha256', 'rsa-sha256'],
    ['ed25519-sha256', 'ed25519-sha256'],
  ]),
  unknownAlgorithms: 'skipped',
  repeatsRefused: false,
  mostPerAlgorithm: Number.POSITIVE_INFINITY,
  paddedKeys: false,
  spaceAroundBase64: true,

  recipeForms: ['truncated', 'null-header', 'upper-case-key', 'duplicate-key'],
  recipesMayNameIgnored: true,
  nullRecipe: 'tolerated',

  explodedFirstRefused: false,
  expiry: false,
  futureRefused: false,
  custody: true,
  authenticFrom: 'unchecked',
  requestFlags: false,
  wording,
};
