// The names of checks and their states. This file imports no code, which keeps the page's first load small.
import type { CheckState, Result } from '../protocol/dkim2/problems.ts';

export const stateWord = (state: CheckState | Result): string => (state === 'unchecked' ? 'not checked' : state);

/** `m2`, for `m2.body`. */
export const fieldIdOf = (location: string): string => location.split('.', 1)[0] ?? '';

/** "m=2 body hash", for `m2.body`. The location of a problem, such as `i2.mf`, gets a name too. */
export function checkName(id: string): string {
  const [field = '', part] = id.split('.');
  const name = field
    .replace(/^dkim(\d+)/, 'DKIM1 #$1')
    .replace(/^([mi])(\d)/, '$1=$2')
    .replace(/~(\d+)/, ' (copy $1)');
  if (field.startsWith('dkim') && part === 'header') return `${name} signature`;
  if (part === 'header' || part === 'body') return `${name} ${part} hash`;
  if (part === 'r') return `${name} recipe`;
  if (!part) return `${name} field`;
  return `${name} ${part}${part.length > 2 ? '' : '='}`;
}
