import { useEffect, useState } from 'react';
import { errorText } from '@/lib/base/words';
import { LabClient } from '@/lib/hosts/worker/lab-client';
import { WorkerStopped } from '@/lib/hosts/worker/remote';

/** A worker for this component alone. It starts at its first call, and ends with the component. */
export function useLabWorker(): LabClient {
  const [client] = useState(() => new LabClient());
  useEffect(() => () => client.stop(), [client]);
  return client;
}

/** Slow work that a button starts, with its progress and its error. */
export function useTask() {
  const [busy, setBusy] = useState(false);
  const [error, setError] = useState<string | null>(null);
  const run = async (work: () => unknown) => {
    setBusy(true);
    setError(null);
    try {
      await work();
    } catch (failure) {
      if (!(failure instanceof WorkerStopped) || failure.crashed) setError(errorText(failure));
    }
    setBusy(false);
  };
  return { busy, error, run };
}
