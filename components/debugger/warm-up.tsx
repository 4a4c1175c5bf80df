'use client';

import { flushSync } from 'react-dom';
import { createRoot } from 'react-dom/client';
import type { WorkerClient } from '@/lib/worker/client';
import type { Workspace } from './state/use-workspace';
import { Workbench } from './workbench';

/** Checks an example and draws its result off the page, so that the first paste finds all of that code compiled. */
export async function warmUp(client: WorkerClient, workspace: Workspace, isStillWanted: () => boolean): Promise<void> {
  const analysis = await client.call('warmUp');
  if (!isStillWanted()) return;
  const root = createRoot(document.createElement('div'));
  const outcome = { ...analysis, job: workspace.work };
  flushSync(() =>
    root.render(<Workbench workspace={workspace} client={client} outcome={outcome} stale={false} searched={null} />),
  );
  root.unmount();
}
