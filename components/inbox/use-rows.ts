import { useEffect, useMemo, useRef, useState } from 'react';
import { errorText } from '@/lib/base/words';
import { WorkerClient } from '@/lib/hosts/worker/client';
import { dnsRouteClient } from '@/lib/hosts/worker/dns-route-client';
import type { InboxEntry } from '@/lib/mail/inbox-listing';
import { refreshing } from '@/lib/protocol/keys/cache';
import { failedSummary, type Summary } from '@/lib/report/summary';
import { arrivalRows } from '@/lib/report/table/arrivals';
import { jobFor } from './check';
import type { Keys } from './storage';

const RETRY_MILLISECONDS = 2000;

/** One check of all the messages. New keys start another, and so does "Check again". */
interface Round {
  keys: Keys;
  rechecks: number;
}

/** The summary is null if the message could not be downloaded. */
type Outcome = { round: Round; summary: Summary | null };

async function check(worker: WorkerClient, secret: string, entry: InboxEntry, keys: Keys): Promise<Summary | null> {
  const job = await jobFor(secret, entry, keys).catch(() => null);
  return job && worker.call('summarize', job).catch((error: unknown) => failedSummary(errorText(error)));
}

/** Checks the messages one at a time, newest first. Those that could not be downloaded are tried again at the end. */
export function useRows(secret: string, entries: readonly InboxEntry[], keys: Keys) {
  const dns = useRef(dnsRouteClient.lookUp);
  const [worker] = useState(() => new WorkerClient((name, fresh) => dns.current(name, fresh)));
  const [rechecks, setRechecks] = useState(0);
  const round = useMemo((): Round => ({ keys, rechecks }), [keys, rechecks]);
  const [outcomes, setOutcomes] = useState<ReadonlyMap<string, Outcome>>(new Map());
  const [isChecking, setChecking] = useState(false);
  // biome-ignore lint/correctness/useExhaustiveDependencies: a new worker has no DNS answers from the last round
  useEffect(() => () => worker.stop(), [worker, round]);

  useEffect(() => {
    if (isChecking) return;
    async function run(entry: InboxEntry) {
      setChecking(true);
      const summary = await check(worker, secret, entry, round.keys);
      const present = new Set(entries.map(({ id }) => id));
      const others = [...outcomes].filter(([id]) => present.has(id) && id !== entry.id);
      setOutcomes(new Map([...others, [entry.id, { round, summary }]]));
      setChecking(false);
    }
    const untried = entries.find(({ id }) => outcomes.get(id)?.round !== round);
    if (untried) return void run(untried);
    // The latest outcome is last, so one message that never downloads does not keep the others waiting.
    const failed = [...outcomes].flatMap(([id, { summary }]) =>
      summary ? [] : entries.filter((one) => one.id === id),
    );
    if (!failed[0]) return;
    const isServerBack = Boolean([...outcomes.values()].at(-1)?.summary);
    const timer = setTimeout(run, isServerBack ? 0 : RETRY_MILLISECONDS, failed[0]);
    return () => clearTimeout(timer);
  }, [worker, round, secret, entries, outcomes, isChecking]);

  return useMemo(() => {
    const current = new Map([...outcomes].filter(([, outcome]) => outcome.round === round));
    return {
      rows: arrivalRows(entries, (id) => current.get(id)?.summary ?? null),
      notDownloaded: entries.filter(({ id }) => current.get(id)?.summary === null).length,
      /** Checks every message again, past all caches of DNS answers. */
      checkAgain() {
        dns.current = refreshing(dnsRouteClient.lookUp);
        setRechecks((before) => before + 1);
      },
    };
  }, [entries, outcomes, round]);
}
