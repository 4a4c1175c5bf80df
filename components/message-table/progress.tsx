import type { TableRow } from '@/lib/report/table/columns';
import { checkedCount, progressSentence } from '@/lib/report/table/progress';

/** How many messages have been checked, and how many passed. */
export function Progress({ rows }: { rows: readonly TableRow[] }) {
  const checked = checkedCount(rows);
  return (
    <>
      <p role="status" aria-label="Progress" className="text-muted">
        {progressSentence(rows)}
      </p>
      {checked < rows.length && (
        <progress aria-label="Messages checked" className="accent-accent" value={checked} max={rows.length} />
      )}
    </>
  );
}
