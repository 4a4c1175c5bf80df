'use client';
import { useEffect, useRef, useState } from 'react';
import { count, errorText } from '@/lib/base/words';
import { failedSummary, type Summary } from '@/lib/report/summary';
import { WorkerStopped } from '@/lib/worker/client';
import { Disclosure } from '../ui/disclosure';
import { StatusBadge } from '../ui/status';
import { DraftSelect } from './draft-select';
import { PasteKeys } from './panels/paste-keys';
import { SettingsPanel } from './panels/settings-panel';
import { useWorker } from './state/use-analysis';
import type { Workspace } from './state/use-work';
import { inherited, type NamedMessage, type Work } from './state/work';

const PAGE = 200;

function useSummaries(batch: readonly NamedMessage[], options: Work['options'], keys: Work['keys']): Summary[] {
  const client = useWorker();
  const [summaries, setSummaries] = useState<Summary[]>([]);
  // By value, since opening a row and coming back makes new objects of the same settings.
  const settings = JSON.stringify([options, keys]);
  useEffect(() => {
    let current = true;
    const [options, keys]: [Work['options'], Work['keys']] = JSON.parse(settings);
    setSummaries([]);
    void (async () => {
      for (const { input } of batch) {
        const summary = await client
          .call('summarize', { input, options, keys, sealed: false })
          .catch((error: unknown): Summary | null =>
            error instanceof WorkerStopped && !error.crashed ? null : failedSummary(errorText(error)),
          );
        if (!current || !summary) return;
        setSummaries((done) => [...done, summary]);
      }
    })();
    return () => {
      current = false;
    };
  }, [client, batch, settings]);
  return summaries;
}

/** One table for an interop run. It stays on the page, `hidden`, while a row is open, and so keeps its results and its place. */
export function Batch({ workspace, batch, hidden }: { workspace: Workspace; batch: NamedMessage[]; hidden: boolean }) {
  const { work, batchOptions } = workspace;
  const summaries = useSummaries(batch, (hidden && batchOptions) || work.options, inherited(work).keys);
  const lastOpened = useRef<HTMLElement>(null);
  useEffect(() => {
    if (!hidden) lastOpened.current?.focus();
  }, [hidden]);
  const lacksKeys = summaries.some(({ diagnosis }) => diagnosis.includes('public key'));
  const [shown, setShown] = useState(PAGE);
  const passed = summaries.filter(({ result }) => result === 'pass' || result === 'localpass').length;
  return (
    <div hidden={hidden} className="mx-auto flex w-full max-w-5xl flex-col gap-3 py-3">
      <div className="flex flex-wrap items-center gap-3">
        <h1 className="text-xl font-semibold">{count(batch.length, 'message')}</h1>
        <p role="status" className="text-muted">
          {summaries.length} of {batch.length} checked, {passed} passed
        </p>
        {summaries.length < batch.length && (
          <progress
            aria-label="Messages checked"
            className="accent-accent"
            value={summaries.length}
            max={batch.length}
          />
        )}
        <span className="ml-auto">{!hidden && <DraftSelect workspace={workspace} />}</span>
      </div>
      {lacksKeys && (
        <p className="text-muted">Some keys are not in DNS. Paste or drop a file of keys anywhere on this page.</p>
      )}
      <Disclosure summary="Keys and settings for all of them">
        <div className="card grid md:grid-cols-2">
          <div className="p-4">
            <PasteKeys onKeys={workspace.addKeys} names={[]} />
          </div>
          <SettingsPanel workspace={workspace} />
        </div>
      </Disclosure>
      <div className="card overflow-x-auto">
        <table className="w-full text-left">
          <thead className="eyebrow">
            <tr className="*:px-3 *:py-2">
              <th>File</th>
              <th>Draft</th>
              <th>Verdict</th>
              <th>Diagnosis</th>
            </tr>
          </thead>
          <tbody>
            {batch.slice(0, shown).map((message, index) => {
              const summary = summaries[index];
              return (
                <tr key={index} className="hover:bg-sunken relative border-t *:px-3 *:py-2">
                  <td className="min-w-32">
                    <button
                      type="button"
                      className="link wire text-left after:absolute after:inset-0"
                      onClick={({ currentTarget }) => {
                        lastOpened.current = currentTarget;
                        void workspace.openFromBatch(message);
                      }}
                    >
                      {message.name}
                    </button>
                  </td>
                  <td className="whitespace-nowrap">{summary?.draft}</td>
                  <td>
                    {summary ? <StatusBadge status={summary.result} /> : <span className="text-muted">waiting</span>}
                  </td>
                  <td className="wire text-muted min-w-48">{summary?.diagnosis}</td>
                </tr>
              );
            })}
          </tbody>
        </table>
      </div>
      {shown < batch.length && (
        <button type="button" className="button self-center" onClick={() => setShown(shown + PAGE)}>
          Show more
        </button>
      )}
    </div>
  );
}
