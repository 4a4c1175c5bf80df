'use client';
import { DRAFT_IDS, shortName } from '@/lib/protocol/dkim2/drafts/ids';
import { StatusIcon, TONES } from '../../ui/status';
import { useReportContext } from '../state/report-context';
import type { DebuggerStore } from '../state/use-debugger-store';

/** The verdict under each draft of the message's family, and the rules on which they differ. */
export function DraftsPanel({ store: { setOptions } }: { store: DebuggerStore }) {
  const { report, analysis } = useReportContext();
  const rows = DRAFT_IDS.toReversed().flatMap((id) => {
    const result = report.drafts[id];
    return result ? { id, result } : [];
  });
  const agreed =
    rows.length > 1
      ? 'Every draft of this family gives the same result.'
      : 'This wire format had one draft. Where its implementations differed, the inspector says which variant matched.';
  return (
    <div className="flex flex-col gap-3 p-3">
      <ul
        aria-label="Result under each draft"
        className="grid grid-cols-[repeat(auto-fill,minmax(5.6rem,1fr))] gap-1.5"
      >
        {rows.map(({ id, result }) => (
          <li key={id}>
            <button
              type="button"
              aria-label={`${id}: ${result}`}
              aria-pressed={id === report.draft}
              onClick={() => setOptions({ draft: id })}
              className={`aria-pressed:ring-accent flex w-full flex-col items-center rounded-md py-1 hover:ring-1 hover:ring-current aria-pressed:ring-2 ${TONES[result].soft} ${TONES[result].text}`}
            >
              <span className="text-ink font-mono text-xs font-semibold">{shortName(id)}</span>
              <span className="flex items-center gap-1 text-xs">
                <StatusIcon status={result} size={12} />
                {result}
              </span>
            </button>
          </li>
        ))}
      </ul>
      {analysis.stage !== 'done' && <p className="text-muted">Checking under the other drafts…</p>}
      {analysis.stage === 'done' && !report.draftNotes.length && <p>{agreed}</p>}
      {report.draftNotes.map((note) => (
        <p key={note} className="wrap-anywhere">
          {note}
        </p>
      ))}
      <p className="text-muted border-t pt-3 text-xs">
        Unless you pick a draft, the verdict is that of the newest one. An older draft is never chosen to make a message
        pass. The text of -09 and -11 was not available, so their rules here follow what implementers have reported.
        Nothing is known of -10.
      </p>
    </div>
  );
}
