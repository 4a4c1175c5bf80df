import { revise } from '../draft.ts';
import { algorithms, rule, standardWording } from './changes.ts';
import { ietf09 } from './ietf-09.ts';

// Nothing is known of -10, so these may date from either draft.
export const ietf11 = revise(ietf09, 'ietf-11', [
  algorithms('nistp384-sha384 is a known algorithm', 'nistp384-sha384'),
  rule('a receiver may accept the null recipe of a domain it trusts', { nullRecipe: 'error-unless-trusted' }),
  standardWording('a null recipe is the last thing checked, not the first', ['null-recipe']),
]);
