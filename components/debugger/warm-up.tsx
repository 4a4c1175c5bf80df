'use client';

import { flushSync } from 'react-dom';
import { createRoot } from 'react-dom/client';
import type { WorkerClient } from '@/lib/hosts/worker/client';
import { MessageScreen } from './message-screen';
import type { Workspace } from './state/use-workspace';

/** Checks an example and draws its result off the page, so that the first paste finds all of that code compiled. */
export async function warmUp(client: WorkerClient, workspace: Workspace, isStillWanted: () => boolean): Promise<void> {
  const analysis = await client.call('warmUp');
  if (!isStillWanted()) return;
  const root = createRoot(document.createElement('div'));
  const outcome = { ...analysis, job: workspace.work };
  flushSync(() =>
    root.render(
      <MessageScreen workspace={workspace} client={client} outcome={outcome} stale={false} searched={null} />,
    ),
  );
  root.unmount();
}
