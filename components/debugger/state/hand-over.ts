// How the other pages open a message in the debugger, without putting the mail in the address bar.

import type { Job } from '@/lib/hosts/worker/job';
import { NO_HISTORY } from '@/lib/intake/history';
import type { DebuggerAction } from './debugger-state';
import { blobToEditable } from './editable';
import { type LoadedMessage, type MessageSource, NO_MESSAGE } from './loaded-message';
import { LARGEST_KEPT, restore, saveAsPrevious, saveContext, saveInput, saveTable } from './storage';

const HAND_OVER = '#from-tab-';
const WAIT_MILLISECONDS = 60_000;
const NOT_SAVED = 'The message could not be handed over. Download it as a case, and open that in the debugger.';

type HandedOver = Pick<LoadedMessage, 'source' | 'input' | 'options' | 'keys' | 'history'>;

function handedOver({ input, options, keys, withoutDns }: Job, source: MessageSource): HandedOver {
  // Marking the job as a link keeps DNS from being asked until the user wants it.
  const link = withoutDns ? { options: {}, keys: {}, view: {}, origin: 'lab' as const } : null;
  return { source, input, options, keys, history: { ...NO_HISTORY, link } };
}

/** Opens a job of the lab or a lesson in this tab, through the tab's storage. */
export async function openInDebugger(job: Job, name: string): Promise<void> {
  const { pastedKeys = {} } = await restore();
  const message = { ...NO_MESSAGE, ...handedOver(job, { kind: 'lab', name }) };
  saveAsPrevious();
  if (job.input.size > LARGEST_KEPT) throw new Error(NOT_SAVED);
  const saved = await Promise.all([saveInput(job.input), saveContext(message, pastedKeys), saveTable(null)]);
  if (saved.includes(false)) throw new Error(NOT_SAVED);
  location.assign('/');
}

/** Opens a job of any size in a new tab. Call it during the click, or the browser may block the tab. */
export async function openInNewTab(job: Job | Promise<Job>, source: MessageSource): Promise<void> {
  const name = HAND_OVER + crypto.getRandomValues(new Uint32Array(4)).join('-');
  const channel = new BroadcastChannel(name);
  const tab = window.open(`/${name}`);
  try {
    if (!tab) throw new Error('The browser blocked the new tab. Allow pop-ups for this site, and try again.');
    const asked = new Promise((resolve) => {
      channel.onmessage = resolve;
      setTimeout(resolve, WAIT_MILLISECONDS);
    });
    const [ready] = await Promise.all([job, asked]);
    channel.postMessage(handedOver(ready, source));
  } catch (error) {
    tab?.close();
    throw error;
  } finally {
    channel.close();
  }
}

export const isHandOver = (): boolean => location.hash.startsWith(HAND_OVER);

/** In the new tab: asks the tab that opened it for the message. */
export async function takeHandOver(): Promise<DebuggerAction[]> {
  const channel = new BroadcastChannel(location.hash);
  const message = await new Promise<HandedOver | null>((resolve) => {
    channel.onmessage = ({ data }: MessageEvent<HandedOver>) => resolve(data);
    setTimeout(() => resolve(null), WAIT_MILLISECONDS);
    channel.postMessage('ready');
  });
  channel.close();
  history.replaceState(null, '', location.pathname);
  if (!message) return [{ type: 'refuse', error: 'The other tab did not hand the message over. Open it there again.' }];
  return [{ type: 'open', message: { ...message, editable: await blobToEditable(message.input) } }];
}
