// How a message of the inbox is checked. The table and the debugger must do it the same way.
import { errorText } from '@/lib/base/words';
import type { WorkerClient } from '@/lib/hosts/worker/client';
import type { InboxEntry } from '@/lib/mail/inbox-listing';
import { failedSummary, type Summary } from '@/lib/report/summary';
import { openInNewTab } from '../debugger/state/hand-over';
import { fetchMessage } from './api';
import type { Keys } from './storage';

export function nameOf({ arrivedAt, rcptTo }: InboxEntry): string {
  const time = new Date(arrivedAt * 1000).toLocaleTimeString('en-GB');
  const others = rcptTo.length > 1 ? ` and ${rcptTo.length - 1} more` : '';
  return `${time} to ${rcptTo[0]?.slice(1, -1)}${others}`;
}

/** Uses the real envelope and arrival time. Reads strictly, because mail that came by SMTP has no copying damage. */
async function jobFor(secret: string, { id, arrivedAt, mailFrom, rcptTo }: InboxEntry, keys: Keys) {
  const options = { strict: true, now: arrivedAt, mailFrom, rcptTo };
  return { input: await fetchMessage(secret, id), options, keys };
}

export async function summarizeEntry(
  worker: WorkerClient,
  secret: string,
  entry: InboxEntry,
  keys: Keys,
): Promise<Summary> {
  try {
    return await worker.call('summarize', await jobFor(secret, entry, keys));
  } catch (error) {
    return failedSummary(errorText(error));
  }
}

export async function openEntry(secret: string, entry: InboxEntry, keys: Keys): Promise<void> {
  await openInNewTab(jobFor(secret, entry, keys), { kind: 'inbox', name: nameOf(entry) });
}
