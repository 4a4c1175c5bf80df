'use client';
import { Clock } from 'lucide-react';
import { secondsToDate } from '@/lib/base/words';
import { TIME_SOURCES } from '@/lib/report/checked-with';
import { DraftSelect } from '../draft-select';
import { useInspection } from '../state/inspection';
import type { Workspace } from '../state/use-workspace';

/** The draft and the time under which the verdict holds. */
export function Circumstances({ workspace, onSettings }: { workspace: Workspace; onSettings(): void }) {
  const { draft, deliveryTime } = useInspection().report;
  return (
    <div className="flex flex-wrap items-center gap-2">
      <DraftSelect workspace={workspace} detected={draft} />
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
