// The entry of a worker thread, built as dist/cli-thread.js.
import { parentPort, workerData } from 'node:worker_threads';
import { installNodeNatives, verifyOnCallingThread } from '../../../node-natives.ts';
import { cachedSource } from '../../../protocol/keys/cache.ts';
import type { KeyAnswer, KeySource } from '../../../protocol/keys/source.ts';
import { checkTask, type TaskSettings } from './check-task.ts';
import type { FromThread, KeySourceName, ThreadData, ToThread } from './thread.ts';

const send = (message: FromThread) => parentPort?.postMessage(message);
const awaitedKeys = new Map<number, (answer: KeyAnswer) => void>();
let lastId = 0;

function mainThreadSource(source: KeySourceName): KeySource {
  const ask: KeySource = (name) => {
    const id = ++lastId;
    send({ kind: 'look-up', id, source, name });
    return new Promise((resolve) => awaitedKeys.set(id, resolve));
  };
  // Kept briefly, since the main thread's cache decides when DNS is asked again.
  return cachedSource(ask, { answer: 5000, failure: 5000 });
}

const settings: TaskSettings = {
  ...(workerData as ThreadData),
  keys: mainThreadSource('keys'),
  dns: mainThreadSource('dns'),
};

installNodeNatives();
verifyOnCallingThread();
parentPort?.on('message', async (message: ToThread) => {
  const { id } = message;
  if (message.kind === 'task') return send({ kind: 'outcome', id, outcome: await checkTask(message.task, settings) });
  awaitedKeys.get(id)?.(message.answer);
  awaitedKeys.delete(id);
});
send({ kind: 'ready' });
