import type { Job } from '@/lib/worker/job';
import { displaceWork, LARGEST_KEPT, restore, saveBatch, saveContext, saveInput } from './storage';
import { inherited, NO_WORK } from './work';

/** Opens a job in the debugger, through this tab's storage so that the address bar holds no mail. */
export async function openInDebugger({ input, options, keys, sealed }: Job, name: string): Promise<void> {
  const spareKeys = inherited((await restore()).work).keys;
  const work = { ...NO_WORK, spareKeys, input, options, keys, sealed, name, borrowed: true };
  displaceWork();
  const saved =
    input.size <= LARGEST_KEPT && (await Promise.all([saveInput(input), saveContext(work), saveBatch(null)]));
  if (!saved || saved.includes(false))
    throw new Error('The message could not be handed over. Download it as a case, and open that in the debugger.');
  location.assign('/');
}
