// How the other pages open a message in the debugger, without putting the mail in the address bar.

import type { WorkerClient } from '@/lib/hosts/worker/client';
import type { Job } from '@/lib/hosts/worker/job';
import { NO_HISTORY } from '@/lib/intake/history';
import { dropFragment } from '../../documents/history-entry';
import { forgetDocument, loadDocument, saveDocument } from '../../documents/saved-documents';
import type { DebuggerAction } from './debugger-state';
import { blobToEditable } from './editable';
import type { LoadedMessage, MessageSource } from './loaded-message';
import { followMailboxKeys, type MailboxKeys } from './mailbox-keys';

const FROM_PAGE = '#from-page';
const FROM_TAB = '#from-tab-';
/** Where a message waits while this tab goes from one page to the other. */
const WAITING = { page: 'hand-over', order: 0 };
const WAIT_MILLISECONDS = 60_000;

interface HandedOver {
  message: Pick<LoadedMessage, 'source' | 'input' | 'options' | 'keys' | 'history'>;
  mailboxKeys?: MailboxKeys | undefined;
}

function jobToMessage(
  { input, options, keys, withoutDns, history = NO_HISTORY }: Job,
  source: MessageSource,
): HandedOver['message'] {
  // Marking the job as a link keeps DNS from being asked until the user wants it.
  const link = withoutDns ? { options: {}, keys: {}, view: {}, origin: 'lab' as const } : null;
  return { source, input, options, keys, history: { ...history, link } };
}

/** Opens a job of the lab or a lesson in this tab. If it cannot be stored for the way there, it opens in a new one. */
export async function openInDebugger(job: Job, name: string): Promise<void> {
  const source = { kind: 'lab', name } as const;
  const notKept = await saveDocument(WAITING, { message: jobToMessage(job, source) });
  if (notKept) await openInNewTab(job, source);
  else location.assign(`/${FROM_PAGE}`);
}

/** Opens a job in a new tab. Call it during the click, or the browser may block the tab. */
export async function openInNewTab(job: Job | Promise<Job>, source: MessageSource): Promise<void> {
  const name = FROM_TAB + crypto.getRandomValues(new Uint32Array(4)).join('-');
  const channel = new BroadcastChannel(name);
  const tab = window.open(`/${name}`);
  try {
    if (!tab) throw new Error('The browser blocked the new tab. Allow pop-ups for this site, and try again.');
    const asked = new Promise((resolve) => {
      channel.onmessage = resolve;
      setTimeout(resolve, WAIT_MILLISECONDS);
    });
    const [ready] = await Promise.all([job, asked]);
    const mailboxKeys = source.kind === 'mailbox' ? followMailboxKeys(`${name}-keys`) : undefined;
    channel.postMessage({ message: jobToMessage(ready, source), mailboxKeys } satisfies HandedOver);
  } catch (error) {
    tab?.close();
    throw error;
  } finally {
    channel.close();
  }
}

export const isHandOver = (): boolean => location.hash === FROM_PAGE || location.hash.startsWith(FROM_TAB);

async function takeFromPage(): Promise<Partial<HandedOver>> {
  const { values } = await loadDocument(WAITING);
  forgetDocument(WAITING);
  return values;
}

async function takeFromTab(): Promise<Partial<HandedOver>> {
  const channel = new BroadcastChannel(location.hash);
  const handedOver = await new Promise<Partial<HandedOver>>((resolve) => {
    channel.onmessage = ({ data }: MessageEvent<HandedOver>) => resolve(data);
    setTimeout(() => resolve({}), WAIT_MILLISECONDS);
    channel.postMessage('ready');
  });
  channel.close();
  return handedOver;
}

/** In the debugger: gets the message from the page or tab that sent the user here. */
export async function takeHandOver(client: WorkerClient): Promise<DebuggerAction[]> {
  const { message, mailboxKeys } = await (location.hash === FROM_PAGE ? takeFromPage() : takeFromTab());
  dropFragment();
  if (!message) throw new Error('The other page did not hand the message over. Open it there again.');
  const { input, options } = message;
  const opened = await client.call('open', { name: '', input }, options.strict);
  const identity = opened.kind === 'message' ? opened.identity : null;
  const open = { type: 'open', message: { ...message, identity, editable: await blobToEditable(input) } } as const;
  return mailboxKeys ? [open, { type: 'join-mailbox', ...mailboxKeys }] : [open];
}
