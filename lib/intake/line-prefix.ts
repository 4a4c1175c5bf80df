// Logs put something before every line, and its times and counters change from line to line.
import type { Octets } from '../base/octets.ts';

const PROCESS = String.raw`\[\d+\]`;
const DAY_OR_MONTH = 'Mon|Tue|Wed|Thu|Fri|Sat|Sun|Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec';
// Numbers come with the spaces that pad them.
const TOKENS = [
  `(?<process>${PROCESS})`,
  String.raw`(?<hexId> *\b(?=[a-f]*\d)[\da-f]{6,64}\b)`,
  String.raw`(?<number> *\d+)`,
  String.raw`(?<dayOrMonth>\b(?:${DAY_OR_MONTH})\b)`,
  String.raw`[\s\S]`,
];
const TOKEN = new RegExp(TOKENS.join('|'), 'g');

function tokenPattern({ 0: token, groups = {} }: RegExpExecArray, sameProcess: boolean): string {
  if (groups.process && !sameProcess) return PROCESS;
  // A number takes all its digits. Otherwise a prefix with many numbers could be tried in exponentially many ways.
  if (groups.hexId) return String.raw` {0,20}[\da-f]{1,64}(?![\da-f])`;
  if (groups.number) return String.raw` {0,20}\d{1,64}(?!\d)`;
  if (groups.dayOrMonth) return `(?:${DAY_OR_MONTH})`;
  return token.replace(/[^\w\s]/g, '\\$&');
}

/**
 * Matches a prefix like `sample` at the start of a line. With `sameProcess`, a number in square brackets must stay the
 * same, which tells apart the connections that share one log.
 */
export function prefixPattern(sample: Octets, sameProcess = false): RegExp {
  const [, mark = '', space = ''] = /^(.*?)([ \t]*)$/s.exec(sample) ?? [];
  const pattern = [...mark.matchAll(TOKEN)].map((token) => tokenPattern(token, sameProcess)).join('');
  // The space after the prefix is often dropped from an empty line.
  return new RegExp(`^${pattern}(?:${space}|(?=[\\r\\n]*$))`);
}
