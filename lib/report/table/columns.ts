// The columns of the table for several messages, as text. The page, the terminal and the exports share them.
import { visibleText } from '../../base/visible.ts';
import type { Result } from '../../protocol/dkim2/problems.ts';
import { hasOnlyDkim1, type Summary } from '../summary.ts';

/** How a message came to the inbox. */
export interface Arrival {
  /** Higher for later mail. */
  order: number;
  mailFrom: string;
  rcptTo: string;
}

export interface TableRow<Id = number | string> {
  id: Id;
  name: string;
  /** Null while the message waits to be checked. */
  summary: Summary | null;
  arrival?: Arrival;
}

export type NamedSummary = Omit<TableRow, 'id'>;

export interface Verdict {
  /** "fail", or "DKIM1 fail" for mail that has only DKIM1. */
  word: string;
  /** The result whose colour and icon it takes. */
  tone: Result;
  /** The word, and for a pass whether it has warnings. */
  label: string;
  isPass: boolean;
}

const WORST_FIRST = ['fail', 'permerror', 'temperror', 'incomplete', 'pass'] as const;
const CAUTION: Result = 'permerror';

/** One word for all DKIM1 signatures. A relay's own pass must not hide the author's failure, so that is "mixed". */
export function dkim1Outcome({ dkim1 }: Summary): (typeof WORST_FIRST)[number] | 'mixed' | null {
  const results = new Set(dkim1.map(({ result }) => result));
  if (results.has('pass') && results.size > 1) return 'mixed';
  return WORST_FIRST.find((result) => results.has(result)) ?? null;
}

export function verdictOf(summary: Summary | null): Verdict {
  if (!summary) return { word: 'waiting', label: 'waiting', tone: 'incomplete', isPass: false };
  const dkim1 = hasOnlyDkim1(summary) ? dkim1Outcome(summary) : null;
  const word = dkim1 ? `DKIM1 ${dkim1}` : summary.result;
  const tone = dkim1 === 'mixed' ? CAUTION : (dkim1 ?? summary.result);
  const isPass = tone === 'pass' || tone === 'localpass';
  if (isPass && summary.warnings.length) return { word, label: `${word} with warning`, tone: CAUTION, isPass };
  return { word, label: word, tone, isPass };
}

export const COLUMN_TITLES = {
  name: 'File',
  draft: 'Draft',
  verdict: 'Verdict',
  diagnosis: 'Diagnosis',
  warnings: 'Warnings',
  from: 'From',
  subject: 'Subject',
  signers: 'Signers',
  dkim1: 'DKIM1',
  // Last, so that the exports' earlier columns keep their places.
  atFault: 'At fault',
} as const;

export type Column = keyof typeof COLUMN_TITLES;
export const COLUMNS = Object.keys(COLUMN_TITLES) as Column[];

export const cellsOf = ({ name, summary }: NamedSummary): Record<Column, string> => ({
  name: visibleText(name),
  draft: summary?.draft ?? '',
  verdict: verdictOf(summary).label,
  diagnosis: summary?.diagnosis ?? '',
  warnings: summary?.warnings.map(({ code, message }) => `${code}: ${message}`).join(' ') ?? '',
  from: summary?.from ?? '',
  subject: summary?.subject ?? '',
  signers: summary?.signers.join(', ') ?? '',
  dkim1: summary?.dkim1.map(({ domain, result }) => `${result} ${domain}`.trim()).join(', ') ?? '',
  atFault: summary?.atFault.join('; ') ?? '',
});
