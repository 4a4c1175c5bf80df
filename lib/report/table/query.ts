// Filtering, sorting and counting the table's rows.
import type { Summary } from '../summary.ts';
import { type Column, cellsOf, type NamedSummary, verdictOf } from './columns.ts';

/** What rows are counted by, and can be narrowed to. */
export const FACETS = {
  verdict: (summary: Summary) => [verdictOf(summary).label],
  domain: ({ signers, dkim1 }: Summary) => [...signers, ...dkim1.map(({ domain }) => domain)].filter(Boolean),
  cause: ({ causes, warnings }: Summary) => [...causes, ...warnings.map(({ code }) => code)],
};

export type Facet = keyof typeof FACETS;

export interface Filter extends Partial<Record<Facet, string | undefined>> {
  /** Every word of it must occur somewhere in the row. */
  text: string;
}

export interface Sort {
  column: Column;
  descending: boolean;
}

interface Indexed {
  /** The row's text that does not come from its summary. */
  label: string;
  cells: Partial<Record<Column, string>>;
  text: string;
  facets: Partial<Record<Facet, string[]>>;
  sortKeys: Partial<Record<Column, string>>;
}

// While results arrive, all rows are filtered and counted again and again, so each row's text is made once.
const indexes = new WeakMap<Summary, Indexed>();

function indexed(row: NamedSummary): Indexed {
  const { name, summary, arrival } = row;
  const label = arrival ? [name, arrival.mailFrom, arrival.rcptTo].join('\n') : name;
  if (!summary) return { label, cells: { name }, text: label.toLowerCase(), facets: {}, sortKeys: {} };
  const known = indexes.get(summary);
  if (known?.label === label) return known;
  const values = (facet: Facet) => [...new Set(FACETS[facet](summary))];
  const facets = { verdict: values('verdict'), domain: values('domain'), cause: values('cause') };
  const cells = cellsOf(row);
  const text = [label, ...Object.values(cells), ...facets.cause].join('\n').toLowerCase();
  const made = { label, cells, text, facets, sortKeys: {} };
  indexes.set(summary, made);
  return made;
}

export function filterRows<Row extends NamedSummary>(rows: readonly Row[], filter: Filter): readonly Row[] {
  const words = filter.text.toLowerCase().split(/\s+/).filter(Boolean);
  const chosen = (Object.keys(FACETS) as Facet[]).filter((facet) => filter[facet]);
  if (!words.length && !chosen.length) return rows;
  return rows.filter((row) => {
    const { text, facets } = indexed(row);
    return (
      chosen.every((facet) => facets[facet]?.includes(filter[facet] ?? '')) &&
      words.every((word) => text.includes(word))
    );
  });
}

const VERDICT_ORDER = ['fail', 'permerror', 'temperror', 'incomplete', 'none', 'localpass', 'pass'];

function sortKey(row: NamedSummary, column: Column, cell = ''): string {
  if (column === 'verdict') {
    const { tone, label } = verdictOf(row.summary);
    return row.summary ? `${VERDICT_ORDER.indexOf(tone)}${label}` : '';
  }
  // Padded numbers put #2 before #10, at a fraction of the cost of Intl.Collator.
  return cell
    .toLowerCase()
    .replace(/^"/, '')
    .replace(/\d+/g, (digits) => digits.padStart(12, '0'));
}

/** Verdicts sort from worst to best. Empty cells come last in both directions, and ties keep their order. */
export function sortRows<Row extends NamedSummary>(rows: readonly Row[], sort: Sort | null): readonly Row[] {
  if (!sort) return rows;
  const { column, descending } = sort;
  const keyed = rows.map((row) => {
    if (column === 'name' && row.arrival) return { row, key: sortKey(row, column, `${row.arrival.order}`) };
    const { cells, sortKeys } = indexed(row);
    sortKeys[column] ??= sortKey(row, column, cells[column]);
    return { row, key: sortKeys[column] };
  });
  keyed.sort((a, b) => {
    if (a.key === b.key) return 0;
    if (!a.key || !b.key) return a.key ? -1 : 1;
    const order = a.key < b.key ? -1 : 1;
    return descending ? -order : order;
  });
  return keyed.map(({ row }) => row);
}

/** How many rows have each value, the commonest first, among those that the rest of the filter lets through. */
export function countBy(rows: readonly NamedSummary[], facet: Facet, filter: Filter): [string, number][] {
  const counts = new Map<string, number>();
  for (const row of filterRows(rows, { ...filter, [facet]: undefined })) {
    if (!row.summary) continue;
    for (const value of indexed(row).facets[facet] ?? []) counts.set(value, (counts.get(value) ?? 0) + 1);
  }
  return [...counts].sort((a, b) => b[1] - a[1] || (a[0] < b[0] ? -1 : 1));
}
