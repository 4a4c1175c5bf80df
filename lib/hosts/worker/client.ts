import { takeWorker } from './early-start.ts';
import type { Job } from './job.ts';
import { Remote } from './remote.ts';
import type { AnalysisUpdate, Service } from './service.ts';

export { WorkerStopped } from './remote.ts';

/** The page's handle on the worker that checks messages. */
export class WorkerClient extends Remote<Omit<Service, 'analyze'>, AnalysisUpdate> {
  constructor() {
    super(takeWorker);
  }

  async analyze(job: Job, onUpdate: (update: AnalysisUpdate) => void): Promise<void> {
    await this.send('analyze', [job], onUpdate);
  }
}
