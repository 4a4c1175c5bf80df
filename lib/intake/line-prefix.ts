// Logs put something before every line, and its times and counters change from line to line.
import type { Octets } from '../base/octets.ts';

const DAY_OR_MONTH = 'Mon|Tue|Wed|Thu|Fri|Sat|Sun|Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec';
const TOKEN = new RegExp(String.raw`\[\d+\]| *\d+|\b(?:${DAY_OR_MONTH})\b|[\s\S]`, 'g');

function tokenPattern(token: Octets, sameProcess: boolean): string {
  if (/^\[\d/.test(token)) return sameProcess ? token.replace(/[[\]]/g, '\\$&') : String.raw`\[\d+\]`;
  if (/\d/.test(token)) return String.raw` {0,20}\d{1,20}`;
  if (token.length > 1) return `(?:${DAY_OR_MONTH})`;
  return token.replace(/[^\w\s]/, '\\$&');
}

/**
 * Matches a prefix like `sample` at the start of a line. With `sameProcess`, a number in square brackets must stay the
 * same, which tells apart the connections that share one log.
 */
export function prefixPattern(sample: Octets, sameProcess = false): RegExp {
  const [, mark = '', space = ''] = /^(.*?)([ \t]*)$/s.exec(sample) ?? [];
  const pattern = mark.replace(TOKEN, (token) => tokenPattern(token, sameProcess));
  // The space after the prefix is often dropped from an empty line.
  return new RegExp(`^${pattern}(?:${space}|(?=[\\r\\n]*$))`);
}
