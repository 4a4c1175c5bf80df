import { revise } from '../draft.ts';
import { algorithms, recipeForms, rule, syntax } from './changes.ts';
import { ietf06 } from './ietf-01-to-06.ts';

export const ietf07 = revise(ietf06, 'ietf-07', [
  syntax('tag names are case-sensitive', { caselessTags: false }),
  recipeForms('recipes may have "u" steps', ['u-step'], []),
  recipeForms('recipe keys may not repeat', [], ['duplicate-key']),
  rule('a recipe may not name a field that is not hashed', { recipesMayNameIgnored: false }),
  algorithms('mldsa44-ed25519-sha512 is a known algorithm', 'mldsa44-ed25519-sha512'),
  rule('From must be authentic', { authenticFrom: 'within' }),
  rule('a signature may not be from the future', { futureRefused: true }),
  rule('donotmodify and donotexplode have no effect', { requestFlags: false }),
]);
