import { revise } from '../draft.ts';
import { algorithms, ignoring, rule, standardWording, syntax } from './changes.ts';
import { LATER_FAILURES } from './ietf-00.ts';
import { ietf07 } from './ietf-07.ts';

const INVALID_RECIPE = { text: 'Message-Instance m=<x> Recipe <y> is invalid' };

export const ietf08 = revise(ietf07, 'ietf-08', [
  ignoring('Auto-Submitted and VBR-Info are hashed', [], ['auto-submitted', 'vbr-info']),
  syntax('"|" separates alternatives', { alternatives: true }),
  algorithms('mldsa44 takes the place of mldsa44-ed25519-sha512', 'mldsa44', 'mldsa44-ed25519-sha512'),
  rule('an unknown algorithm is an error, not skipped', { unknownAlgorithms: 'error' }),
  rule('i=1 may not have the exploded flag', { explodedFirstRefused: true }),
  rule('an algorithm may sign any number of times', { mostPerAlgorithm: Number.POSITIVE_INFINITY }),
  standardWording('faults of time, custody and From are FAIL, not PERMERROR', LATER_FAILURES, {
    'mf-d-mismatch': { text: 'DKIM2-Signature i=<x> MAIL FROM and d= do not match' },
    'recipe-step': INVALID_RECIPE,
    'recipe-range': INVALID_RECIPE,
  }),
]);
