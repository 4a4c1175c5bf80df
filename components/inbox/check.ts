// How a message of the inbox is checked. The table and the debugger must do it the same way.
import { secondsToDate } from '@/lib/base/words';
import type { InboxEntry } from '@/lib/mail/inbox-listing';
import { openInNewTab } from '../debugger/state/hand-over';
import { fetchMessage } from './api';
import type { Keys } from './storage';

function nameOf({ arrivedAt, rcptTo }: InboxEntry): string {
  const others = rcptTo.length > 1 ? ` and ${rcptTo.length - 1} more` : '';
  return `${secondsToDate(arrivedAt)} to ${rcptTo[0]?.slice(1, -1)}${others}`;
}

/** Uses the real envelope and arrival time. Reads strictly, because mail that came by SMTP has no copying damage. */
export async function jobFor(secret: string, { id, arrivedAt, mailFrom, rcptTo }: InboxEntry, keys: Keys) {
  const options = { strict: true, now: arrivedAt, mailFrom, rcptTo };
  return { input: await fetchMessage(secret, id), options, keys };
}

export async function openEntry(secret: string, entry: InboxEntry, keys: Keys): Promise<void> {
  await openInNewTab(jobFor(secret, entry, keys), { kind: 'inbox', name: nameOf(entry) });
}
