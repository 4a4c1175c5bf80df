'use client';
import { ArrowDown, ArrowUp } from 'lucide-react';
import { COLUMN_TITLES, COLUMNS, type Column } from '@/lib/report/table/columns';
import type { Sort } from '@/lib/report/table/query';
import { PLACES, WIDE_GRID } from './layout';

interface Props {
  nameTitle: string;
  sort: Sort | null;
  onSort(sort: Sort | null): void;
}

/** Ascending, then descending, then the order of arrival again. */
function nextSort(sort: Sort | null, column: Column): Sort | null {
  if (sort?.column !== column) return { column, descending: false };
  return sort.descending ? null : { column, descending: true };
}

export function TableHead({ nameTitle, sort, onSort }: Props) {
  const direction = sort?.descending ? 'descending' : 'ascending';
  const Arrow = sort?.descending ? ArrowDown : ArrowUp;
  return (
    <thead className="bg-panel sticky top-0 z-10 block border-b">
      <tr aria-rowindex={1} className={`flex flex-wrap gap-x-3 px-3 py-1 ${WIDE_GRID}`}>
        {COLUMNS.map((column) => (
          <th
            key={column}
            scope="col"
            aria-sort={sort?.column === column ? direction : undefined}
            className={PLACES[column]}
          >
            <button
              type="button"
              className="eyebrow hover:text-ink inline-flex min-h-6 items-center gap-0.5"
              onClick={() => onSort(nextSort(sort, column))}
            >
              {column === 'name' ? nameTitle : COLUMN_TITLES[column]}
              {sort?.column === column && <Arrow size={12} aria-hidden />}
            </button>
          </th>
        ))}
      </tr>
    </thead>
  );
}
