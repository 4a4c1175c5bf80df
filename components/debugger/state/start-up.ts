// What the page opens in a history entry that the browser has just made.
import { errorText } from '@/lib/base/words';
import type { WorkerClient } from '@/lib/hosts/worker/client';
import type { DebuggerAction, DebuggerState } from './debugger-state';
import { isHandOver, takeHandOver } from './hand-over';
import { inputToActions } from './input-to-actions';
import { reduce } from './reducer';

export const errorToActions = (error: unknown): DebuggerAction[] => [{ type: 'refuse', error: errorText(error) }];

/** Null if the address is only that of the page. */
function readAddress(client: WorkerClient): Promise<DebuggerAction[]> | null {
  if (isHandOver()) return takeHandOver(client);
  const hasLink = /^#v\d*/.test(location.hash);
  return hasLink ? inputToActions(client, { source: { kind: 'link' }, input: new Blob([location.href]) }) : null;
}

/** Opens a link, or a message from another page. Without one, it goes on with what the debugger showed last. */
export async function startState(
  client: WorkerClient,
  loadLast: (only?: readonly string[]) => Promise<DebuggerState>,
): Promise<DebuggerState> {
  const reading = readAddress(client)?.catch(errorToActions);
  if (!reading) return { ...(await loadLast()), stepsBack: null };
  const [keysAlone, actions] = await Promise.all([loadLast(['pastedKeys']), reading]);
  return actions.reduce(reduce, keysAlone);
}
