'use client';
import { Clock } from 'lucide-react';
import { secondsToDate } from '@/lib/base/words';
import { DRAFT_IDS, isDraftId } from '@/lib/dkim2/drafts/ids';
import { TIME_SOURCES } from '@/lib/report/outline';
import { useInspection } from './state/inspection';
import type { Workspace } from './state/use-work';

/** The draft and the time under which the verdict holds. */
export function Circumstances({
  workspace: { work, update },
  onSettings,
}: {
  workspace: Workspace;
  onSettings(): void;
}) {
  const { draft, deliveryTime } = useInspection().report;
  return (
    <div className="flex flex-wrap items-center gap-2">
      <select
        aria-label="Draft"
        className="button button-small"
        value={work.options.draft ?? ''}
        onChange={({ target: { value } }) =>
          update({ options: { ...work.options, draft: isDraftId(value) ? value : undefined } })
        }
      >
        <option value="">{work.options.draft ? 'Detect the draft' : `${draft} (automatic)`}</option>
        {DRAFT_IDS.map((id) => (
          <option key={id}>{id}</option>
        ))}
      </select>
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
