'use client';
import { useLayoutEffect, useMemo, useRef } from 'react';
import { Alert } from '../ui/alert';
import { SiteHeader } from '../ui/site-header';
import { Busy } from './busy';
import { StartScreen } from './start-screen';
import { droppedFiles } from './state/dropped-files';
import { useAnalysisIn, useWorker } from './state/use-analysis';
import { keepForOfflineUse, useIdleWork } from './state/use-idle-work';
import { usePageInput } from './state/use-page-input';
import { LoadResults, useResults } from './state/use-results';
import { useWorkspace } from './state/use-workspace';
import { holdsMail } from './state/work';

export function Debugger() {
  const client = useWorker();
  const workspace = useWorkspace(client);
  const { work, table, error, note } = workspace;
  const { id, input, history, options, keys, sent } = work;
  const [isMail, live] = [holdsMail(work), work.liveCheck !== null];
  const job = useMemo(
    () => (isMail ? { id, input, history, options: { ...options, live }, keys, sent } : null),
    [isMail, id, input, history, options, live, keys, sent],
  );
  const { outcome: latest, progress, searched, failure, rerun } = useAnalysisIn(client, job);
  const mayBeSentCopy = latest?.job === job && Boolean(latest?.report.unexplained);
  const dragging = usePageInput(workspace.paste, (_files, data) =>
    workspace.openFiles(droppedFiles(data), { mayBeSentCopy }),
  );
  const loaded = useResults();
  const results = loaded === 'failed' ? null : loaded;

  // The verdict of one message is never shown beside another.
  const outcome = job && !failure && latest?.job.id === id ? latest : null;
  const refusal = outcome?.report.refusal?.message;
  const shown = outcome && (!refusal || workspace.options.returned || options.attached) ? outcome : null;
  const problem =
    error ?? (loaded === 'failed' ? 'A part of the page did not load. Reload it: your message is kept.' : null);

  const isEmpty = workspace.restored && !job && !table;
  const isSettled = isEmpty || Boolean(table || shown || refusal || failure || problem);
  const isStillEmpty = useRef(isEmpty);
  useLayoutEffect(() => {
    isStillEmpty.current = isEmpty;
    if (isSettled || !work.editable) delete document.documentElement.dataset.opening;
  });
  useIdleWork(isSettled, keepForOfflineUse);
  useIdleWork(isEmpty && results !== null && work.id === 0, () =>
    results?.warmUp(client, workspace, () => isStillEmpty.current).catch(() => {}),
  );

  const screen = () => {
    if (results && shown)
      return (
        <results.MessageScreen
          workspace={workspace}
          client={client}
          outcome={shown}
          stale={shown.job !== job}
          searched={searched}
        />
      );
    if (table && !job) return null;
    if (job && !work.editable && !refusal && !failure) return <Busy size={input.size} progress={progress} />;
    return <StartScreen workspace={workspace} error={problem ?? refusal ?? null} />;
  };

  return (
    <div
      className={`flex min-h-dvh flex-col ${dragging ? 'outline-accent outline-4 -outline-offset-4 outline-dashed' : ''}`}
    >
      <SiteHeader current="Debug">
        {results && (input.size > 0 || table || Object.keys(workspace.pastedKeys).length > 0) && (
          <results.Actions workspace={workspace} client={client} outcome={shown?.job === job ? shown : null} />
        )}
      </SiteHeader>
      <main className="mx-auto flex w-full max-w-[1600px] flex-1 flex-col gap-2 px-3 py-2 sm:px-5">
        {problem && (shown || table) && <Alert>{problem}</Alert>}
        {failure && (
          <Alert>
            {failure} Your input is kept.{' '}
            <button type="button" className="link" onClick={rerun}>
              Try again
            </button>
          </Alert>
        )}
        {note && (
          <p role="status" className="card px-3 py-2">
            {note}
          </p>
        )}
        <p className="text-muted hidden py-24 text-center in-data-opening:block">Opening the link…</p>
        {screen()}
        <LoadResults />
        {results && table && <results.TableScreen workspace={workspace} table={table} hidden={job !== null} />}
      </main>
    </div>
  );
}
