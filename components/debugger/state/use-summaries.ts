import { useEffect, useMemo, useState } from 'react';
import { errorText } from '@/lib/base/words';
import { WorkerClient } from '@/lib/hosts/worker/client';
import { dnsRouteClient } from '@/lib/hosts/worker/dns-route-client';
import type { Job } from '@/lib/hosts/worker/job';
import { inputOf, type NamedMessage } from '@/lib/hosts/worker/named-message';
import { cachedSource, type RefreshableSource, refreshing } from '@/lib/protocol/keys/cache';
import { failedSummary, type Summary } from '@/lib/report/summary';

// The table is drawn again at most this often while results arrive.
const UPDATE_MILLISECONDS = 150;

const MOST_WORKERS = 4;
// One worker checks this many messages in the time that another takes to start.
const MESSAGES_PER_WORKER = 100;
// While one message waits for its octets or for DNS, the worker can check another.
const AT_ONCE_PER_WORKER = 4;
const LARGE_MESSAGE = 2_000_000;
// Long enough that another draft or a pasted key does not mean waiting for the rate limit again.
const KEY_CACHE_TIMES = { answer: 3_600_000, failure: 5000 };

/** In the messages' order. Null for a message that has not been checked. */
type Summaries = readonly (Summary | null)[];

function startWorkers(messageCount: number, dns: RefreshableSource): WorkerClient[] {
  const wanted = Math.ceil(messageCount / MESSAGES_PER_WORKER);
  return Array.from(
    { length: Math.min(wanted, navigator.hardwareConcurrency || 1, MOST_WORKERS) },
    () => new WorkerClient(dns),
  );
}

/** Checks, on all cores, the messages that have no summary in `known`. Returns the function that stops it. */
function checkMessages(
  messages: readonly NamedMessage[],
  known: Summaries,
  { dns, ...shared }: Pick<Job, 'options' | 'keys'> & { dns: RefreshableSource },
  onProgress: (summaries: Summaries) => void,
): () => void {
  const results = [...known];
  const unchecked = [...messages.entries()].filter(([index]) => !known[index]);
  const workers = startWorkers(unchecked.length, dns);
  // All the loops below share this iterator, so each message is taken once.
  const waiting = unchecked.values();
  let isStopped = false;
  let hasNews = false;

  function show() {
    if (hasNews && !isStopped) onProgress([...results]);
    hasNews = false;
  }

  async function checkWaiting(worker: WorkerClient) {
    for (const [index, message] of waiting) {
      if (isStopped) return;
      const job = { ...shared, input: inputOf(message), history: message.history };
      results[index] = await worker.call('summarize', job).catch((error: unknown) => failedSummary(errorText(error)));
      hasNews = true;
    }
  }

  const timer = setInterval(show, UPDATE_MILLISECONDS);
  function stop() {
    isStopped = true;
    clearInterval(timer);
    for (const worker of workers) worker.stop();
  }
  // Large messages go one at a time, so that only one for each worker is in memory.
  const atOnce = messages.some(({ start, end }) => end - start > LARGE_MESSAGE) ? 1 : AT_ONCE_PER_WORKER;
  const runs = workers.flatMap((worker) => Array.from({ length: atOnce }, () => checkWaiting(worker)));
  void Promise.all(runs).then(show).then(stop);
  return stop;
}

/** The table's rows, which get their summaries as the results arrive. All workers share one cache of keys. */
export function useSummaries(messages: readonly NamedMessage[], options: Job['options'], keys: Job['keys']) {
  // Compared as text, because opening a row and coming back makes new objects with the same settings.
  const settings = JSON.stringify({ options, keys });
  // biome-ignore lint/correctness/useExhaustiveDependencies: other messages start with no answers
  const cache = useMemo(() => cachedSource(dnsRouteClient.lookUp, KEY_CACHE_TIMES), [messages]);
  const task = useMemo(() => ({ messages, settings }), [messages, settings]);
  const [progress, setProgress] = useState<{ task: object; summaries: Summaries } | null>(null);
  const [retry, setRetry] = useState<typeof progress>(null);
  const kept = retry?.task === task ? retry.summaries : null;
  const summaries = progress?.task === task ? progress.summaries : null;

  useEffect(() => {
    const shared = { ...JSON.parse(task.settings), dns: kept ? refreshing(cache) : cache };
    return checkMessages(task.messages, kept ?? [], shared, (summaries) => setProgress({ task, summaries }));
  }, [task, kept, cache]);

  const rows = useMemo(
    () => messages.map(({ name }, id) => ({ id, name, summary: summaries?.[id] ?? null })),
    [messages, summaries],
  );
  /** Checks again, with fresh answers from DNS, the messages whose keys were missing or could not be fetched. */
  function checkAgain() {
    const sound = rows.map(({ summary }) => (summary?.lacksKeys || summary?.lookUpFailed ? null : summary));
    setProgress({ task, summaries: sound });
    setRetry({ task, summaries: sound });
  }
  return { rows, checkAgain };
}
