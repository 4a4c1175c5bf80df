import { revise } from '../draft.ts';
import { rule } from './changes.ts';
import { ietf08 } from './ietf-08.ts';

export const ietf09 = revise(ietf08, 'ietf-09', [
  rule('a subdomain of the From domain may sign, unless a policy record forbids it', { authenticFrom: 'policy' }),
  rule('a base64 value may not start or end with white space', { spaceAroundBase64: false }),
  rule('the base64 of a key must be padded', { paddedKeys: true }),
  rule('a null recipe is an error', { nullRecipe: 'error' }),
  // This drops the earlier drafts' own wording, under which such a message was a permerror.
  rule('a message without DKIM2 fields is "none"', { wording: { 'null-recipe': { step: 1 } } }),
]);
