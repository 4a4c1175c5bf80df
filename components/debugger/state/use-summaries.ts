import { useEffect, useState } from 'react';
import { errorText } from '@/lib/base/words';
import { failedSummary, type Summary } from '@/lib/report/summary';
import { WorkerStopped } from '@/lib/worker/client';
import type { Job } from '@/lib/worker/job';
import type { NamedMessage } from '@/lib/worker/opener';
import { useWorker } from './use-analysis';

// The table is drawn again at most this often while results arrive.
const UPDATE_MILLISECONDS = 150;

/** Checks each message in a worker. The list grows as the results arrive. */
export function useSummaries(messages: readonly NamedMessage[], options: Job['options'], keys: Job['keys']): Summary[] {
  const client = useWorker();
  const [summaries, setSummaries] = useState<Summary[]>([]);
  // By value, since opening a row and coming back makes new objects of the same settings.
  const settings = JSON.stringify({ options, keys });
  useEffect(() => {
    let current = true;
    const shared: Pick<Job, 'options' | 'keys'> = JSON.parse(settings);
    const done: Summary[] = [];
    const show = () => setSummaries((shown) => (shown.length === done.length ? shown : [...done]));
    const timer = setInterval(show, UPDATE_MILLISECONDS);

    async function checkAll() {
      for (const { input, history } of messages) {
        try {
          done.push(await client.call('summarize', { ...shared, input, history }));
        } catch (error) {
          if (error instanceof WorkerStopped && !error.crashed) return;
          done.push(failedSummary(errorText(error)));
        }
        if (!current) return;
      }
      clearInterval(timer);
      show();
    }

    setSummaries([]);
    void checkAll();
    return () => {
      current = false;
      clearInterval(timer);
    };
  }, [client, messages, settings]);
  return summaries;
}
