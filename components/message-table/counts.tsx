'use client';
import { useMemo, useState } from 'react';
import { withCommas } from '@/lib/base/words';
import type { TableRow } from '@/lib/report/table/columns';
import { countBy, type Facet, type Filter } from '@/lib/report/table/query';

interface Props {
  rows: readonly TableRow[];
  filter: Filter;
  onChange(facet: Facet, value: string | undefined): void;
}

const TITLES: Record<Facet, string> = { verdict: 'Verdict', domain: 'Signing domain', cause: 'Cause' };
const FIRST_SHOWN = 6;
const MORE_SHOWN = 30;

function FacetCounts({ rows, filter, onChange, facet }: Props & { facet: Facet }) {
  const [most, setMost] = useState(FIRST_SHOWN);
  const counts = useMemo(() => countBy(rows, facet, filter), [rows, facet, filter]);
  const chosen = filter[facet];
  const shown = counts.filter(([value], index) => index < most || value === chosen);
  if (chosen && !shown.some(([value]) => value === chosen)) shown.push([chosen, 0]);
  if (!shown.length) return null;
  return (
    <fieldset aria-label={`Count by ${TITLES[facet].toLowerCase()}`} className="flex min-w-0 items-start gap-2 text-xs">
      <span className="text-muted w-24 shrink-0 leading-7">{TITLES[facet]}</span>
      <div className="flex min-w-0 gap-1 overflow-x-auto p-0.5 sm:flex-wrap">
        {shown.map(([value, total]) => (
          <button
            key={value}
            type="button"
            aria-pressed={value === chosen}
            className="bg-panel hover:bg-sunken aria-pressed:border-accent aria-pressed:bg-accent-soft inline-flex h-6 shrink-0 items-center gap-1.5 rounded-full border px-2"
            onClick={() => onChange(facet, value === chosen ? undefined : value)}
          >
            <span className="max-w-56 truncate">{value}</span>{' '}
            <span className="font-semibold tabular-nums">{withCommas(total)}</span>
          </button>
        ))}
        {counts.length > shown.length && (
          <button type="button" className="link h-6 shrink-0 px-1" onClick={() => setMost(most + MORE_SHOWN)}>
            {withCommas(counts.length - shown.length)} more
          </button>
        )}
      </div>
    </fieldset>
  );
}

/** How many messages have each verdict, signing domain and cause. Pressing a count narrows the table to it. */
export function Counts(props: Props) {
  return (
    <div className="flex flex-col">
      {(Object.keys(TITLES) as Facet[]).map((facet) => (
        <FacetCounts key={facet} facet={facet} {...props} />
      ))}
    </div>
  );
}
