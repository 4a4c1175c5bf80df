'use client';
import { createContext, type ReactNode, use, useEffect, useMemo, useState } from 'react';
import type { WorkerClient } from '@/lib/hosts/worker/client';
import type { Report } from '@/lib/report/schema';
import type { CaseView } from '@/lib/share/case';
import { HighlightProvider } from './highlight';
import { defaultCheck, nextView, shownRevision, shownUnsignedChange } from './locations';
import type { JobAnalysis } from './use-analysis';

/** What every part of a report's display needs: the report, the worker that holds the octets, and the selection. */
export interface ReportContext {
  client: WorkerClient;
  analysis: JobAnalysis;
  report: Report;
  /** The `m` of the selected revision. Null when the message has no revisions. */
  revision: number | null;
  /** The index of the unsigned change that is shown in place of a revision, if one is. */
  unsigned: number | null;
  /** The selected hash or signature, such as `m2.body`. Null when nothing was checked. */
  check: string | null;
  tab: string | undefined;
  /** Only what the user has selected. The members above fill in the defaults. */
  view: CaseView;
  select(changes: CaseView): void;
}

const Context = createContext<ReportContext | null>(null);

export function useReportContext(): ReportContext {
  const value = use(Context);
  if (!value) throw new Error('This component needs a ReportProvider around it.');
  return value;
}

interface Props {
  client: WorkerClient;
  analysis: JobAnalysis;
  view: CaseView;
  onView(view: CaseView): void;
  children: ReactNode;
}

export function ReportProvider({ client, analysis, view, onView, children }: Props) {
  const value = useMemo((): ReportContext => {
    const { report } = analysis;
    const check = defaultCheck(report, view.check);
    const unsigned = shownUnsignedChange(report, view);
    const revision = shownRevision(report, view, check);
    const select = (changes: CaseView) => onView(nextView(report, view, changes));
    return { client, analysis, report, check, revision, unsigned, tab: view.tab, view, select };
  }, [client, analysis, view, onView]);
  return (
    <Context value={value}>
      <HighlightProvider>{children}</HighlightProvider>
    </Context>
  );
}

/**
 * Asks the worker something about the current analysis, and again when `key` or the analysis changes.
 * The last answer stays until the next arrives, so that nothing flickers; `fresh` is false meanwhile.
 */
export function useWorkerQuery<Answer>(key: string, ask: (client: WorkerClient) => Promise<Answer> | null) {
  const { client, analysis } = useReportContext();
  const [held, setHeld] = useState<{ key: string; analysis: JobAnalysis; answer: Answer | null } | null>(null);
  // biome-ignore lint/correctness/useExhaustiveDependencies: `key` stands for `ask`, which is new at each render
  useEffect(() => {
    let current = true;
    // A question fails only when its analysis has been replaced, and then it is asked anew.
    Promise.resolve(ask(client)).then(
      (answer) => current && setHeld({ key, analysis, answer }),
      () => current && setHeld(null),
    );
    return () => {
      current = false;
    };
  }, [client, analysis, key]);
  return { answer: held?.answer ?? null, fresh: held?.key === key && held.analysis === analysis };
}

/** Asks DNS again, bypassing every cache. The next analysis waits for the answers, and reports any failure. */
export function refetchKeys(client: WorkerClient, names: readonly string[]): void {
  client.call('refetch', names).catch(() => {});
}
