'use client';

import { flushSync } from 'react-dom';
import { createRoot } from 'react-dom/client';
import type { WorkerClient } from '@/lib/hosts/worker/client';
import { MessageScreen } from './message-screen';
import type { DebuggerStore } from './state/use-debugger-store';

/** Checks an example and draws its result off the page, so that the first paste finds all of that code compiled. */
export async function warmUp(client: WorkerClient, store: DebuggerStore, isStillWanted: () => boolean): Promise<void> {
  const example = await client.call('warmUp');
  if (!isStillWanted()) return;
  const container = document.createElement('div');
  const root = createRoot(container);
  const analysis = { ...example, job: store.message };
  flushSync(() =>
    root.render(
      <MessageScreen store={store} client={client} analysis={analysis} stale={false} searched={null} allAtOnce />,
    ),
  );
  // Laying it out once loads its fonts and styles. It is gone again before the browser can paint it.
  document.body.append(container);
  container.getBoundingClientRect();
  container.remove();
  root.unmount();
}
