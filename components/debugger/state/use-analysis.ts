import { useEffect, useLayoutEffect, useRef, useState } from 'react';
import { clockSeconds } from '@/lib/base/clock';
import { errorText } from '@/lib/base/words';
import { WorkerClient, WorkerStopped } from '@/lib/hosts/worker/client';
import type { Job } from '@/lib/hosts/worker/job';
import type { Analysis } from '@/lib/pipeline/evidence';

/** The worker's report on a job. It is partial until `stage` is `done`. */
export interface JobAnalysis<Asked extends Job = Job> extends Pick<Analysis, 'stage' | 'report'> {
  /** The job that was analysed. Just after the input has changed, it is still the earlier job. */
  job: Asked;
}

// Above this many octets, restarting the worker is quicker than waiting for an outdated job to end.
export const LARGE_JOB_BYTES = 2_000_000;
const MOST_CRASHES = 2;

/** A worker that lives as long as the component. Unless `isEager`, it starts with the first call. */
export function useWorker(isEager = true): WorkerClient {
  const [client] = useState(() => new WorkerClient());
  useEffect(() => {
    if (isEager) client.start();
    return () => client.stop();
  }, [client, isEager]);
  return client;
}

/** Analyses `job` in a worker whenever it changes. A slow earlier result never replaces a newer one. */
export function useAnalysisIn<Asked extends Job>(client: WorkerClient, job: Asked | null) {
  const [analysis, setOutcome] = useState<JobAnalysis<Asked> | null>(null);
  const [progress, setProgress] = useState<{ done: number; total: number } | null>(null);
  /** How much of its budget the search for a cause has spent, from 0 to 1. Null until it has run for a while. */
  const [searched, setSearched] = useState<number | null>(null);
  const [failure, setFailure] = useState<{ job: Job; message: string } | null>(null);
  const [attempt, setAttempt] = useState(0);
  const crashes = useRef({ job, count: 0 });

  // A layout effect, so that the worker is already checking while the browser paints.
  // biome-ignore lint/correctness/useExhaustiveDependencies: a new attempt runs the same job again
  useLayoutEffect(() => {
    setProgress(null);
    setSearched(null);
    if (!job) return setOutcome(null);
    let current = true;
    let running = true;
    if (crashes.current.job !== job) crashes.current = { job, count: 0 };
    client.onCrash = () => {
      if (++crashes.current.count <= MOST_CRASHES) setAttempt((count) => count + 1);
      else setFailure({ job, message: 'The checker stopped unexpectedly, and did so again when it was restarted.' });
    };
    const { input, history, options, keys, withoutDns, sent } = job;
    client
      .analyze({ input, history, options: { clock: clockSeconds(), ...options }, keys, withoutDns, sent }, (update) => {
        if (!current) return;
        if ('report' in update) setOutcome({ ...update, job });
        else if ('searched' in update) setSearched(update.searched);
        else setProgress(update);
      })
      .catch((error: unknown) => {
        if (current && !(error instanceof WorkerStopped))
          setFailure({ job, message: `The checker failed: ${errorText(error)}.` });
      })
      .finally(() => {
        running = false;
      });
    return () => {
      current = false;
      client.onCrash = null;
      if (running && input.size > LARGE_JOB_BYTES) client.stop();
    };
  }, [client, job, attempt]);

  const rerun = () => {
    crashes.current.count = 0;
    setFailure(null);
    setAttempt((count) => count + 1);
  };
  return { client, analysis, progress, searched, failure: failure?.job === job ? failure.message : null, rerun };
}

/** Like `useAnalysisIn`, in a worker that belongs to the calling component. */
export const useAnalysis = <Asked extends Job>(job: Asked | null) => useAnalysisIn(useWorker(), job);
