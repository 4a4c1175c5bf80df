// The inbox's messages as rows of the table.
import { visibleText } from '../../base/visible.ts';
import { count, secondsToDate } from '../../base/words.ts';
import type { InboxEntry } from '../../mail/inbox-listing.ts';
import type { Summary } from '../summary.ts';
import type { TableRow } from './columns.ts';

function recipientsOf({ rcptTo, hiddenRecipients }: InboxEntry): string {
  const shown = rcptTo.join(', ');
  if (!hiddenRecipients) return shown;
  return `${shown} and ${count(hiddenRecipients, 'address', 'addresses')} of other visitors, not shown or checked`;
}

/** `entries` are newest first. Their order is kept too, since many can arrive in one second. */
export function arrivalRows(entries: readonly InboxEntry[], summaryOf: (id: string) => Summary | null) {
  return entries.map(
    (entry, index): TableRow<string> => ({
      id: entry.id,
      name: secondsToDate(entry.arrivedAt),
      summary: summaryOf(entry.id),
      arrival: {
        order: entries.length - index,
        mailFrom: visibleText(entry.mailFrom),
        rcptTo: visibleText(recipientsOf(entry)),
      },
    }),
  );
}
