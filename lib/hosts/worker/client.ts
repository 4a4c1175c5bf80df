import type { RefreshableSource } from '../../protocol/keys/cache.ts';
import { dnsRouteClient } from './dns-route-client.ts';
import { takeWorker } from './early-start.ts';
import type { Job } from './job.ts';
import type { KeyQuestion, KeyReply } from './protocol.ts';
import { Remote } from './remote.ts';
import type { AnalysisUpdate, Service } from './service.ts';

export { WorkerStopped } from './remote.ts';

/** Before its first look-up, a worker sends the port on which it will ask. */
function answerLookUps(worker: Worker, dns: RefreshableSource): Worker {
  worker.addEventListener('message', ({ ports: [port] }) => {
    if (!port) return;
    port.onmessage = async ({ data: { id, name, fresh } }: MessageEvent<KeyQuestion>) =>
      port.postMessage({ id, answer: await dns(name, fresh) } satisfies KeyReply);
  });
  return worker;
}

/** The page's handle on the worker that checks messages. */
export class WorkerClient extends Remote<Omit<Service, 'analyze'>, AnalysisUpdate> {
  constructor(dns: RefreshableSource = dnsRouteClient.lookUp) {
    super(() => answerLookUps(takeWorker(), dns));
  }

  async analyze(job: Job, onUpdate: (update: AnalysisUpdate) => void): Promise<void> {
    await this.send('analyze', [job], onUpdate);
  }
}
