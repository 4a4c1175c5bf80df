'use client';
import { Clock } from 'lucide-react';
import { secondsToDate } from '@/lib/base/words';
import { TIME_SOURCES } from '@/lib/report/checked-with';
import { DraftSelect } from '../draft-select';
import { useReportContext } from '../state/report-context';
import type { DebuggerStore } from '../state/use-debugger-store';

/** The draft and the time under which the verdict holds. */
export function DraftAndTime({ store, onSettings }: { store: DebuggerStore; onSettings(): void }) {
  const { draft, deliveryTime } = useReportContext().report;
  return (
    <div className="flex flex-wrap items-center gap-2">
      <DraftSelect store={store} detected={draft} />
      <button
        type="button"
        className="button button-small"
        onClick={onSettings}
        title={`The delivery time, ${TIME_SOURCES[deliveryTime.source]}`}
      >
        <Clock size={13} aria-hidden />
        as of {secondsToDate(deliveryTime.seconds).replace(/:\d\d UTC/, ' UTC')}
      </button>
    </div>
  );
}
