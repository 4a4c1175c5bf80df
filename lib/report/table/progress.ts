// How far the check of a table's messages has come.
import { count } from '../../base/words.ts';
import { hasOnlyDkim1, type Summary } from '../summary.ts';
import { type NamedSummary, verdictOf } from './columns.ts';

export const checkedCount = (rows: readonly NamedSummary[]): number => rows.filter(({ summary }) => summary).length;

/** It counts as passed the rows whose verdict reads "pass", "localpass" or "DKIM1 pass". */
export function progressSentence(rows: readonly NamedSummary[]): string {
  const passes = rows.flatMap(({ summary }) => (summary && verdictOf(summary).isPass ? summary : []));
  const caveat = (words: string, applies: (summary: Summary) => boolean) => {
    const total = passes.filter(applies).length;
    return total ? [`${total} ${words}`] : [];
  };
  const caveats = [
    ...caveat('with DKIM1 only', hasOnlyDkim1),
    ...caveat('with a warning', ({ warnings }) => warnings.length > 0),
  ].join(', ');
  return `${checkedCount(rows)} of ${rows.length} checked, ${passes.length} passed${caveats && ` (${caveats})`}`;
}

/** What an export must say while messages still wait. Give all rows, since a filter may hide those that wait. */
export function partialNote(rows: readonly NamedSummary[]): string | null {
  const waiting = rows.length - checkedCount(rows);
  return waiting ? `Partial export: ${waiting} of ${count(rows.length, 'message')} had not been checked yet.` : null;
}
