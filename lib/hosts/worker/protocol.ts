// The messages between the page and a worker. `remote.ts` is the page's side, and `serve` the worker's.
import { errorText } from '../../base/words.ts';
import type { KeyAnswer } from '../../protocol/keys/source.ts';

export interface WorkerRequest {
  id: number;
  method: string;
  args: unknown[];
}

export type WorkerResponse<Update> = { id: number } & ({ result: unknown } | { error: string } | { update: Update });

/** A worker's DNS look-up. It and its reply go over a port of their own. */
export interface KeyQuestion {
  id: number;
  name: string;
  fresh: boolean;
}

export interface KeyReply {
  id: number;
  answer: KeyAnswer;
}

/** Answers the page's calls from within a worker. The `reporting` method also gets a function that sends updates. */
export function serve<Api extends object>(service: Api, reporting?: keyof Api): void {
  const respond = (response: WorkerResponse<unknown>) => self.postMessage(response);
  self.addEventListener('message', async ({ data: { id, method, args } }: MessageEvent<WorkerRequest>) => {
    const notify = (update: unknown) => respond({ id, update });
    try {
      const run = Reflect.get(service, method) as (...args: unknown[]) => unknown;
      respond({ id, result: await run.apply(service, method === reporting ? [...args, notify] : args) });
    } catch (error) {
      respond({ id, error: errorText(error) });
    }
  });
}
