'use client';
import { useEffect, useMemo, useState } from 'react';
import { Alert } from '../ui/alert';
import { SiteHeader } from '../ui/site-header';
import { Busy } from './busy';
import { Start } from './start';
import { droppedFiles } from './state/dropped-files';
import { useAnalysis } from './state/use-analysis';
import { usePageInput } from './state/use-page-input';
import { useWorkspace } from './state/use-workspace';
import { holdsMail } from './state/work';

type Results = typeof import('./results');

/** The result screens are not part of the first load. They are fetched just after it, ahead of the first paste. */
function useResults(): Results | null | 'failed' {
  const [loaded, setLoaded] = useState<Results | null | 'failed'>(null);
  useEffect(() => {
    import('./results').then(setLoaded, () => setLoaded('failed'));
  }, []);
  return loaded;
}

export function Debugger() {
  const workspace = useWorkspace();
  const { work, table, error, note } = workspace;
  const { id, input, history, options, keys, sent } = work;
  const [isMail, live] = [holdsMail(work), work.liveCheck !== null];
  const job = useMemo(
    () => (isMail ? { id, input, history, options: { ...options, live }, keys, sent } : null),
    [isMail, id, input, history, options, live, keys, sent],
  );
  const { client, outcome: latest, progress, searched, failure, rerun } = useAnalysis(job);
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

  const screen = () => {
    if (results && shown)
      return (
        <results.Workbench
          workspace={workspace}
          client={client}
          outcome={shown}
          stale={shown.job !== job}
          searched={searched}
        />
      );
    if (table && !job) return null;
    if (job && !work.editable && !refusal && !failure) return <Busy size={input.size} progress={progress} />;
    return <Start workspace={workspace} error={problem ?? refusal ?? null} />;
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
        {screen()}
        {results && table && <results.Batch workspace={workspace} table={table} hidden={job !== null} />}
      </main>
    </div>
  );
}
