import { onlyForm, revise } from '../draft.ts';
import { STANDARD_SIGNING_FORM } from '../signing-input.ts';
import { ignoring, recipeForms, rule, syntax } from './changes.ts';
import { ietf00 } from './ietf-00.ts';

export const ietf01 = revise(ietf00, 'ietf-01', [
  rule('a signature value is emptied for signing, not replaced by a dot', {
    signingForms: onlyForm(STANDARD_SIGNING_FORM),
  }),
  syntax('mf= and rt= need their angle brackets', { bracketsRequired: true }),
  syntax('tag names ignore case', { caselessTags: true }),
  rule('a signature expires after 14 days', { expiry: true }),
]);

export const ietf02 = revise(ietf01, 'ietf-02', [
  ignoring('Authentication-Results is not hashed', ['authentication-results']),
  recipeForms('recipes have no "z"', [], ['truncated']),
  syntax('base64 must be padded, with zero bits', { canonicalBase64: true }),
  rule('donotmodify and donotexplode are enforced', { requestFlags: true }),
]);

export const ietf03 = revise(ietf02, 'ietf-03', [
  recipeForms('a recipe may not say "h":null', [], ['null-header']),
  syntax('nd= may stand in place of mf= and rt=', { nextDomain: true }),
  ignoring('Delivered-To is not hashed', ['delivered-to']),
]);

// -04 allows nd= on the top signature by private arrangement, which a verifier cannot see.
export const ietf04 = revise(ietf03, 'ietf-04', []);

export const ietf05 = revise(ietf04, 'ietf-05', [
  ignoring(
    'more trace fields are not hashed, and only three ARC fields are left out',
    [
      'received-*',
      'apparently-to',
      'auto-submitted',
      'dl-expansion-history',
      'original-recipient',
      'sio-label-history',
      'vbr-info',
      'x400-received',
      'x400-trace',
      'arc-authentication-results',
      'arc-message-signature',
      'arc-seal',
    ],
    ['arc-*'],
  ),
  rule('sha512 is a known hash', { hashAlgorithms: ['sha256', 'sha512'] }),
  rule('a hash name or selector may not repeat', { repeatsRefused: true }),
  rule('an algorithm may sign at most twice', { mostPerAlgorithm: 2 }),
  recipeForms('recipe keys must be lower case', [], ['upper-case-key']),
]);

// -06 adds a replay check across messages, which one message cannot show.
export const ietf06 = revise(ietf05, 'ietf-06', []);
