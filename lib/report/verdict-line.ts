// The verdict as the page, the text report and the Markdown report all word it.
import { count } from '../base/words.ts';
import { isWarning } from '../mail/notice.ts';
import type { Result } from '../protocol/dkim2/problems.ts';
import type { Report } from './schema.ts';
import { hasOnlyDkim1, summarize } from './summary.ts';
import { verdictOf } from './table/columns.ts';

export interface VerdictParts {
  /** "FAIL", or "DKIM1 FAIL" for mail that has only DKIM1. */
  word: string;
  /** The result whose colour and icon are used. A pass with a warning is not shown in green. */
  tone: Result;
  /** What follows the word. Null for a DKIM2 pass, which has no standard string. */
  text: string | null;
  /** "with 1 warning". Empty when there is none. */
  caution: string;
  warnings: Report['notices'];
}

const MOST_SIGNATURES = 3;

/** Both faults of a signature are named, when its header and its body fail. */
function dkim1Sentence({ domain, result, problems }: Report['dkim1'][number]): string {
  const faults = problems
    .slice(0, 2)
    .map(({ message }) => message)
    .join(', and ');
  if (faults) return `${domain || 'No domain'}: ${faults}.`;
  return result === 'pass'
    ? `${domain}: the signature and the body hash hold.`
    : `${domain}: nothing failed, but not all was checked.`;
}

function dkim1Text({ dkim1 }: Report): string {
  const failuresFirst = dkim1.toSorted((a, b) => Number(a.result === 'pass') - Number(b.result === 'pass'));
  const sentences = [...new Set(failuresFirst.map(dkim1Sentence))];
  const more = sentences.length - MOST_SIGNATURES;
  return [
    ...sentences.slice(0, MOST_SIGNATURES),
    ...(more > 0 ? [`It has ${count(more, 'more signature')}.`] : []),
  ].join(' ');
}

export function verdictPartsOf(report: Report): VerdictParts {
  const { word, tone } = verdictOf(summarize(report));
  const warnings = report.notices.filter(isWarning);
  return {
    word: word.toUpperCase(),
    tone,
    text: hasOnlyDkim1(report) ? dkim1Text(report) : (report.message?.replace(/^[A-Z]+: /, '') ?? null),
    caution: warnings.length ? `with ${count(warnings.length, 'warning')}` : '',
    warnings,
  };
}

/** The first line of the text and Markdown reports. Unless the mail has only DKIM1, it starts with the standard string. */
export function verdictLine(report: Report): string {
  const { word, text, caution } = verdictPartsOf(report);
  if (!text) return [word, caution].filter(Boolean).join(' ');
  return `${word}: ${text}${caution && ` (${caution})`}`;
}
