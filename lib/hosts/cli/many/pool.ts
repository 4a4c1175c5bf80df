// Shares messages out between the main thread and worker threads. No message ever waits for a thread to start.
import { availableParallelism } from 'node:os';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { setFlagsFromString } from 'node:v8';
import { verifyOnCallingThread } from '../../../node-natives.ts';
import { checkTask, type TaskOutcome, type TaskSettings } from './check-task.ts';
import type { Task } from './tasks.ts';
import { Thread } from './thread.ts';

const MOST_WORKER_THREADS = Math.min(availableParallelism() - 1, 7);
/** A thread takes several tasks at once, so that it has work while some wait for DNS. */
const MOST_TASKS_PER_THREAD = 16;
/** A thread is started when this many messages wait, or when two wait and the run is already long. */
const MANY_TASKS = 200;
const LONG_RUN_MILLISECONDS = 300;

interface Waiting {
  task: Task;
  finish(outcome: TaskOutcome): void;
}

/** The flags are those of Node 20's V8. */
function tuneForManyMessages(): void {
  if (!process.versions.v8.startsWith('11.3.')) return;
  // Each thread optimises the same code again, on cores that are all busy. So optimise only the hottest code.
  setFlagsFromString('--interrupt-budget=1500000');
  // Little of the heap stays in use, so collecting it early is cheap, and memory stays level in a long run.
  setFlagsFromString('--heap-growing-percent=20');
}

export class Pool {
  private readonly waiting: Waiting[] = [];
  private readonly threads: Thread[] = [];
  private readonly startTime = performance.now();
  /** The main thread's own tasks, and those of them that are in a long search for a failure's cause. */
  private readonly running = new Set<Task>();
  private readonly searching = new Set<Task>();
  private isTurnScheduled = false;

  constructor(private readonly settings: TaskSettings) {}

  check(task: Task): Promise<TaskOutcome> {
    return new Promise((finish) => {
      this.waiting.push({ task, finish });
      this.scheduleTurn();
    });
  }

  close(): void {
    for (const thread of this.threads) thread.stop();
  }

  /** The main thread starts one task in each turn of the event loop, which keeps input, output and DNS moving. */
  private scheduleTurn(): void {
    if (this.isTurnScheduled || !this.waiting.length) return;
    this.isTurnScheduled = true;
    setImmediate(() => {
      this.isTurnScheduled = false;
      this.startThreadIfWorthIt();
      for (const thread of this.threads) this.feed(thread);
      if (this.searching.size || this.running.size >= MOST_TASKS_PER_THREAD) return;
      const next = this.waiting.shift();
      if (next) void this.checkHere(next);
      this.scheduleTurn();
    });
  }

  private startThreadIfWorthIt(): void {
    if (this.threads.length >= MOST_WORKER_THREADS || this.threads.some(({ state }) => state === 'starting')) return;
    const isLongRun = performance.now() - this.startTime > LONG_RUN_MILLISECONDS;
    if (this.waiting.length < (isLongRun ? 2 : MANY_TASKS)) return;
    tuneForManyMessages();
    verifyOnCallingThread();
    this.threads.push(new Thread(this.settings, () => this.scheduleTurn()));
  }

  /** A thread takes only its share of the waiting tasks, so that the last slow messages do not all go to one. */
  private feed(thread: Thread): void {
    const fairShare = () => Math.min(MOST_TASKS_PER_THREAD, this.waiting.length / this.threads.length);
    while (thread.state === 'ready' && thread.load < fairShare()) {
      const next = this.waiting.shift();
      if (next) void thread.check(next.task).then((outcome) => this.finish(next, outcome));
    }
  }

  private async checkHere(next: Waiting): Promise<void> {
    const { task } = next;
    this.running.add(task);
    // Without these pauses, other messages' look-ups could time out during a search.
    const outcome = await checkTask(task, this.settings, async () => {
      this.searching.add(task);
      this.scheduleTurn();
      return nextTurn(undefined);
    });
    this.running.delete(task);
    this.searching.delete(task);
    this.finish(next, outcome);
  }

  private finish({ finish }: Waiting, outcome: TaskOutcome): void {
    finish(outcome);
    this.scheduleTurn();
  }
}
