import { useEffect, useState } from 'react';
import { errorText } from '@/lib/base/words';
import { WorkerClient } from '@/lib/hosts/worker/client';
import type { Job } from '@/lib/hosts/worker/job';
import { inputOf, type NamedMessage } from '@/lib/hosts/worker/named-message';
import { failedSummary, type Summary } from '@/lib/report/summary';

// The table is drawn again at most this often while results arrive.
const UPDATE_MILLISECONDS = 150;

const MOST_WORKERS = 4;
// One worker checks this many messages in the time that another takes to start.
const MESSAGES_PER_WORKER = 100;
// While one message waits for its octets or for DNS, the worker can check another.
const AT_ONCE_PER_WORKER = 4;
const LARGE_MESSAGE = 2_000_000;

function startWorkers(messageCount: number): WorkerClient[] {
  const wanted = Math.ceil(messageCount / MESSAGES_PER_WORKER);
  return Array.from(
    { length: Math.min(wanted, navigator.hardwareConcurrency || 1, MOST_WORKERS) },
    () => new WorkerClient(),
  );
}

/** Checks the messages on all cores. The list grows, in the messages' order, as the results arrive. */
export function useSummaries(messages: readonly NamedMessage[], options: Job['options'], keys: Job['keys']): Summary[] {
  const [summaries, setSummaries] = useState<Summary[]>([]);
  // Compared as text, because opening a row and coming back makes new objects with the same settings.
  const settings = JSON.stringify({ options, keys });
  useEffect(() => {
    const shared: Pick<Job, 'options' | 'keys'> = JSON.parse(settings);
    const workers = startWorkers(messages.length);
    // All the loops below share this iterator, so each message is taken once.
    const waiting = messages.entries();
    const results: Summary[] = [];
    let isCurrent = true;
    let shown = 0;

    function show() {
      const before = shown;
      while (results[shown]) shown++;
      if (isCurrent && shown > before) setSummaries(results.slice(0, shown));
    }

    async function checkWaiting(worker: WorkerClient) {
      for (const [index, message] of waiting) {
        if (!isCurrent) return;
        const job = { ...shared, input: inputOf(message), history: message.history };
        results[index] = await worker.call('summarize', job).catch((error: unknown) => failedSummary(errorText(error)));
      }
    }

    const timer = setInterval(show, UPDATE_MILLISECONDS);
    const stop = () => {
      clearInterval(timer);
      for (const worker of workers) worker.stop();
    };
    setSummaries([]);
    // Large messages go one at a time, so that only one for each worker is in memory.
    const atOnce = messages.some(({ start, end }) => end - start > LARGE_MESSAGE) ? 1 : AT_ONCE_PER_WORKER;
    const runs = workers.flatMap((worker) => Array.from({ length: atOnce }, () => checkWaiting(worker)));
    void Promise.all(runs).then(show).then(stop);
    return () => {
      isCurrent = false;
      stop();
    };
  }, [messages, settings]);
  return summaries;
}
