import { useEffect, useState } from 'react';
import { errorText } from '@/lib/base/words';
import { fetchStatus, type InboxStatus } from './api';
import { newSecret, savedSecret, saveSecret } from './storage';

const POLL_MILLISECONDS = 1000;
// Without an inbox, the page only waits for the server to be started again with one.
const SLOW_POLL_MILLISECONDS = 10_000;

/** Keeps asking the server what is in the inbox. `status` is null until its first answer. */
export function useInbox() {
  const [secret, setSecret] = useState(() => savedSecret() ?? newSecret());
  const [status, setStatus] = useState<InboxStatus | null>(null);
  const [failure, setFailure] = useState<string | null>(null);

  useEffect(() => {
    let stopped = false;
    let timer: ReturnType<typeof setTimeout>;
    async function poll(known: InboxStatus | null): Promise<void> {
      const answer = await fetchStatus(secret, known).catch(errorText);
      if (stopped) return;
      const latest = typeof answer === 'string' ? known : answer;
      setFailure(typeof answer === 'string' ? answer : null);
      setStatus(latest);
      timer = setTimeout(poll, latest?.kind === 'off' ? SLOW_POLL_MILLISECONDS : POLL_MILLISECONDS, latest);
    }
    void poll(null);
    return () => {
      stopped = true;
      clearTimeout(timer);
    };
  }, [secret]);

  const hasOwnAddress = status?.kind === 'on' && status.listing.localPart !== null;
  useEffect(() => {
    if (hasOwnAddress) saveSecret(secret);
  }, [hasOwnAddress, secret]);

  return { secret, status, failure, changeAddress: () => setSecret(newSecret()) };
}
