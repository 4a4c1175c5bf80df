import type { Method, Request, Response } from './protocol.ts';
import type { Job, Service, Update } from './service.ts';

/** The worker died, or was stopped for newer input, before it answered. */
export class WorkerStopped extends Error {
  constructor(readonly crashed: boolean) {
    super(crashed ? 'The checker stopped unexpectedly.' : 'The checker was restarted.');
  }
}

interface Pending {
  resolve(result: unknown): void;
  reject(error: Error): void;
  onUpdate?(update: Update): void;
}

/** The page's handle on the worker. It starts one when needed, and again after one has ended. */
export class WorkerClient {
  /** Called after a crash, when whatever the worker held is gone. */
  onCrash: (() => void) | null = null;
  private worker: Worker | null = null;
  private readonly pending = new Map<number, Pending>();
  private lastId = 0;

  /** Loads the worker ahead of the first message. */
  start(): Worker {
    if (this.worker) return this.worker;
    const worker = new Worker(new URL('./worker.ts', import.meta.url), { type: 'module' });
    worker.addEventListener('message', ({ data }: MessageEvent<Response>) => this.receive(data));
    for (const event of ['error', 'messageerror']) {
      worker.addEventListener(event, () => {
        if (this.worker !== worker) return;
        this.stop(true);
        this.onCrash?.();
      });
    }
    this.worker = worker;
    return worker;
  }

  /** The only way to end work that does not yield, such as one long hash. */
  stop(crashed = false): void {
    this.worker?.terminate();
    this.worker = null;
    for (const { reject } of this.pending.values()) reject(new WorkerStopped(crashed));
    this.pending.clear();
  }

  call<Name extends Exclude<Method, 'analyze'>>(method: Name, ...args: Parameters<Service[Name]>) {
    return this.send(method, args) as Promise<Awaited<ReturnType<Service[Name]>>>;
  }

  async analyze(job: Job, onUpdate: (update: Update) => void): Promise<void> {
    await this.send('analyze', [job], onUpdate);
  }

  private send(method: Method, args: unknown[], onUpdate?: Pending['onUpdate']): Promise<unknown> {
    const request: Request = { id: ++this.lastId, method, args };
    return new Promise((resolve, reject) => {
      this.pending.set(request.id, { resolve, reject, onUpdate });
      this.start().postMessage(request);
    });
  }

  private receive(response: Response): void {
    const pending = this.pending.get(response.id);
    if ('update' in response) pending?.onUpdate?.(response.update);
    else if ('error' in response) pending?.reject(new Error(response.error));
    else pending?.resolve(response.result);
    if (!('update' in response)) this.pending.delete(response.id);
  }
}
