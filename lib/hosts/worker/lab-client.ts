import type { LabService } from './lab-worker.ts';
import { Remote } from './remote.ts';

/** The page's handle on a worker that signs. */
export class LabClient extends Remote<LabService> {
  constructor() {
    super(() => new Worker(process.env.LAB_WORKER_URL ?? '', { type: 'module' }));
  }
}
