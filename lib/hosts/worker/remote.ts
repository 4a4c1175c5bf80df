// Comlink is not used: its pending calls never settle when a worker is stopped, and its callbacks may arrive out of order.
import type { WorkerRequest, WorkerResponse } from './protocol.ts';

/** The worker died, or was stopped for newer input, before it answered. */
export class WorkerStopped extends Error {
  constructor(readonly crashed: boolean) {
    super(crashed ? 'The checker stopped unexpectedly.' : 'The checker was restarted.');
  }
}

interface Pending<Update> {
  resolve(result: unknown): void;
  reject(error: Error): void;
  onUpdate?(update: Update): void;
}

type Methods<Api> = { [Name in keyof Api]: (...args: never[]) => unknown };

/** The page's handle on a worker. It starts one when needed, and again after one has ended. */
export class Remote<Api extends Methods<Api>, Update = never> {
  /** Called after a crash, when whatever the worker held is gone. */
  onCrash: (() => void) | null = null;
  private worker: Worker | null = null;
  private readonly pending = new Map<number, Pending<Update>>();
  private lastId = 0;

  constructor(private readonly spawn: () => Worker) {}

  /** Loads the worker ahead of the first message. */
  start(): Worker {
    if (this.worker) return this.worker;
    const worker = this.spawn();
    worker.addEventListener('message', ({ data }: MessageEvent<WorkerResponse<Update>>) => this.receive(data));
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

  call<Name extends keyof Api & string>(method: Name, ...args: Parameters<Api[Name]>) {
    return this.send(method, args) as Promise<Awaited<ReturnType<Api[Name]>>>;
  }

  protected send(method: string, args: unknown[], onUpdate?: (update: Update) => void): Promise<unknown> {
    const request: WorkerRequest = { id: ++this.lastId, method, args };
    return new Promise((resolve, reject) => {
      this.pending.set(request.id, { resolve, reject, onUpdate });
      this.start().postMessage(request);
    });
  }

  private receive(response: WorkerResponse<Update>): void {
    const pending = this.pending.get(response.id);
    if ('update' in response) pending?.onUpdate?.(response.update);
    else if ('error' in response) pending?.reject(new Error(response.error));
    else pending?.resolve(response.result);
    if (!('update' in response)) this.pending.delete(response.id);
  }
}
