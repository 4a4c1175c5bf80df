'use client';
import { useDeferredValue, useMemo } from 'react';
import { withCommas } from '@/lib/base/words';
import type { TableRow } from '@/lib/report/table/columns';
import { type Filter, filterRows, type Sort, sortRows } from '@/lib/report/table/query';
import { useKeptState } from '../ui/kept-state';
import { Counts } from './counts';
import { ExportButtons } from './export-buttons';
import { MessageRow } from './message-row';
import { TableHead } from './table-head';
import { useVirtualRows } from './use-virtual-rows';

interface Props<Id> {
  rows: readonly TableRow<Id>[];
  onOpen(id: Id): void;
  /** The rows are the inbox's. */
  ofArrivals?: boolean;
}

const NO_FILTER: Filter = { text: '' };

/** Many messages and their verdicts. It keeps its filter, order and place while its parent is `hidden`. */
export function MessageTable<Id extends number | string>({ rows: latest, onOpen, ofArrivals = false }: Props<Id>) {
  const [typed, setFilter] = useKeptState('filter', NO_FILTER);
  const [sort, setSort] = useKeptState<Sort | null>('sort', null);
  // Deferred, so that typing and scrolling stay smooth while results arrive.
  const rows = useDeferredValue(latest);
  const filter = useDeferredValue(typed);
  const shown = useMemo(() => sortRows(filterRows(rows, filter), sort), [rows, filter, sort]);
  const { scroller, items, below, measure, rememberFocused, rememberOpened, scrollToTop } = useVirtualRows(shown);
  const isFiltered = Object.values(typed).some(Boolean);

  function changeFilter(next: Filter) {
    setFilter(next);
    scrollToTop();
  }
  function changeSort(next: Sort | null) {
    setSort(next);
    scrollToTop();
  }
  function open(id: Id) {
    rememberOpened(id);
    onOpen(id);
  }

  return (
    <div className="flex min-w-0 flex-col gap-2">
      <Counts rows={rows} filter={filter} onChange={(facet, value) => changeFilter({ ...typed, [facet]: value })} />
      <div className="flex flex-wrap items-center gap-2">
        <input
          type="search"
          aria-label="Filter the messages"
          placeholder="Filter by any word"
          className="field min-w-40 flex-1 sm:max-w-xs"
          value={typed.text}
          onChange={({ target }) => changeFilter({ ...typed, text: target.value })}
        />
        <span aria-live="polite" className="text-muted text-xs">
          {isFiltered && `${withCommas(shown.length)} of ${withCommas(rows.length)} shown`}
        </span>
        {isFiltered && (
          <button type="button" className="button button-small button-quiet" onClick={() => changeFilter(NO_FILTER)}>
            Show all
          </button>
        )}
        <ExportButtons shown={shown} all={rows} ofArrivals={ofArrivals} />
      </div>
      <div ref={scroller} className="card @container relative max-h-[75dvh] overflow-auto [overflow-anchor:none]">
        <table aria-label="Messages" aria-rowcount={shown.length + 1} className="block text-left">
          <TableHead nameTitle={ofArrivals ? 'Arrival' : 'File'} sort={sort} onSort={changeSort} />
          <tbody className="flow-root" style={{ paddingBottom: below }}>
            {items.map(({ index, row, gap }) => (
              <MessageRow
                key={row.id}
                ref={measure}
                index={index}
                row={row}
                gap={gap}
                onFocus={() => rememberFocused(row.id)}
                onOpen={() => open(row.id)}
              />
            ))}
          </tbody>
        </table>
        {isFiltered && !shown.length && <p className="text-muted p-4">No message matches the filter.</p>}
      </div>
    </div>
  );
}
