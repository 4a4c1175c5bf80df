import { useEffect, useMemo, useState } from 'react';
import { WorkerClient } from '@/lib/hosts/worker/client';
import type { InboxEntry } from '@/lib/mail/inbox-listing';
import type { Summary } from '@/lib/report/summary';
import type { TableRow } from '@/lib/report/table/columns';
import { nameOf, summarizeEntry } from './check';
import type { Keys } from './storage';

interface Checked {
  /** The keys that the summary was made with. */
  keys: Keys;
  summary: Summary;
}

/** Checks the messages one at a time, newest first. A new `keys` object has them all checked again. */
export function useRows(secret: string, entries: readonly InboxEntry[], keys: Keys): TableRow<string>[] {
  const [worker] = useState(() => new WorkerClient());
  const [checked, setChecked] = useState<ReadonlyMap<string, Checked>>(new Map());
  const [isChecking, setChecking] = useState(false);
  // biome-ignore lint/correctness/useExhaustiveDependencies: a new worker has no DNS answers from the last round
  useEffect(() => () => worker.stop(), [worker, keys]);

  useEffect(() => {
    const next = entries.find(({ id }) => checked.get(id)?.keys !== keys);
    if (isChecking || !next) return;
    setChecking(true);
    void summarizeEntry(worker, secret, next, keys).then((summary) => {
      const present = new Set(entries.map(({ id }) => id));
      setChecked(new Map([...checked].filter(([id]) => present.has(id))).set(next.id, { keys, summary }));
      setChecking(false);
    });
  }, [worker, secret, entries, keys, checked, isChecking]);

  const names = useMemo(() => entries.map(nameOf), [entries]);
  return useMemo(
    () =>
      entries.map(({ id }, index) => {
        const found = checked.get(id);
        return { id, name: names[index] ?? '', summary: found?.keys === keys ? found.summary : null };
      }),
    [entries, names, checked, keys],
  );
}
