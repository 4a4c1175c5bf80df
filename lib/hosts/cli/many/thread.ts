// The main thread's side of a worker thread. `thread-main.ts` is the other side.
import { Worker } from 'node:worker_threads';
import { errorText } from '../../../base/words.ts';
import type { KeyAnswer } from '../../../protocol/keys/source.ts';
import { notChecked, type TaskOutcome, type TaskSettings } from './check-task.ts';
import type { Task } from './tasks.ts';

export type ThreadData = Pick<TaskSettings, 'options' | 'asJson'>;
export type KeySourceName = 'keys' | 'dns';

export type ToThread = { kind: 'task'; id: number; task: Task } | { kind: 'key'; id: number; answer: KeyAnswer };

export type FromThread =
  | { kind: 'ready' }
  | { kind: 'outcome'; id: number; outcome: TaskOutcome }
  | { kind: 'look-up'; id: number; source: KeySourceName; name: string };

export class Thread {
  state: 'starting' | 'ready' | 'stopped' = 'starting';
  private readonly worker: Worker;
  private readonly running = new Map<number, { task: Task; finish(outcome: TaskOutcome): void }>();
  private lastId = 0;

  constructor(
    private readonly settings: TaskSettings,
    private readonly onReady: () => void,
  ) {
    const workerData: ThreadData = { options: settings.options, asJson: settings.asJson };
    this.worker = new Worker(new URL('./cli-thread.js', import.meta.url), { workerData });
    this.worker.on('message', (message: FromThread) => this.receive(message));
    this.worker.on('error', (error) => this.fail(error));
  }

  /** How many tasks it has. */
  get load(): number {
    return this.running.size;
  }

  check(task: Task): Promise<TaskOutcome> {
    const id = ++this.lastId;
    // Copied, because posting a view would send the whole file's buffer.
    const bytes = task.part.bytes.slice();
    const unwrapped = task.unwrapped?.kind === 'refused' ? task.unwrapped : undefined;
    this.send({ kind: 'task', id, task: { ...task, part: { ...task.part, bytes }, unwrapped } }, [bytes.buffer]);
    return new Promise((finish) => this.running.set(id, { task, finish }));
  }

  stop(): void {
    this.state = 'stopped';
    void this.worker.terminate();
  }

  private send(message: ToThread, transfer: ArrayBuffer[] = []): void {
    this.worker.postMessage(message, transfer);
  }

  private async receive(message: FromThread): Promise<void> {
    if (this.state === 'stopped') return;
    if (message.kind === 'ready') {
      this.state = 'ready';
      this.onReady();
    } else if (message.kind === 'outcome') {
      this.running.get(message.id)?.finish(message.outcome);
      this.running.delete(message.id);
    } else {
      // All threads ask through the main one's cache, so that DNS is asked once for each name.
      const answer = await this.settings[message.source](message.name).catch((error) => ({ error: errorText(error) }));
      this.send({ kind: 'key', id: message.id, answer });
    }
  }

  /** The thread has died, for example from lack of memory. The other threads go on with the remaining messages. */
  private fail(error: unknown): void {
    this.state = 'stopped';
    for (const { task, finish } of this.running.values()) finish(notChecked(task, error));
    this.running.clear();
  }
}
