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
import { holdsMail, type Work } from './state/work';

/** What the worker is to check, or null without mail. A new object starts a new analysis, so the view is left out. */
function useJob(work: Work) {
  const { id, input, history, options, keys, sent } = work;
  const isMail = holdsMail(work);
  const live = work.liveCheck !== null;
  return useMemo(
    () => (isMail ? { id, input, history, options: { ...options, live }, keys, sent } : null),
    [isMail, id, input, history, options, live, keys, sent],
  );
}

const LOAD_FAILED = 'A part of the page did not load. Reload it: your message is kept.';

/**
 * The debugger's page. The store holds the input, the worker analyses it, and this component picks the screen:
 * the start screen, a progress bar, one message's report, or a table of several messages.
 */
export function Debugger() {
  const client = useWorker();
  const workspace = useWorkspace(client);
  const { work, table, error, note } = workspace;
  const { input } = work;
  const job = useJob(work);
  const { outcome: latest, progress, searched, failure, rerun } = useAnalysisIn(client, job);
  const mayBeSentCopy = latest?.job === job && Boolean(latest?.report.unexplained);
  const dragging = usePageInput(workspace.paste, (_files, data) =>
    workspace.openFiles(droppedFiles(data), { mayBeSentCopy }),
  );
  const loaded = useResults();
  const screens = loaded === 'failed' ? null : loaded;
  const problem = error ?? (loaded === 'failed' ? LOAD_FAILED : null);

  // While a new message is being checked, `latest` is still the previous message's analysis, and must not be shown.
  const outcome = job && !failure && latest?.job.id === work.id ? latest : null;
  const refusal = outcome?.report.refusal?.message;
  // A refusal is shown on the start screen, except for an inner message, whose screen has the link back out.
  const isInnerMessage = Boolean(workspace.options.returned || work.options.attached);
  const shown = !refusal || isInnerMessage ? outcome : null;

  const isEmpty = workspace.restored && !job && !table;
  const isDoneOpening = isEmpty || Boolean(table || shown || refusal || failure || problem);
  const isStillEmpty = useRef(isEmpty);
  useLayoutEffect(() => {
    isStillEmpty.current = isEmpty;
    // For a link, the page's inline script set `data-opening`, which shows "Opening the link…" and hides the start screen.
    if (isDoneOpening || !work.editable) delete document.documentElement.dataset.opening;
  });
  useWhenIdle(isDoneOpening, registerServiceWorker);
  const isBeforeFirstInput = isEmpty && work.id === 0;
  useWhenIdle(isBeforeFirstInput && screens !== null, () =>
    screens?.warmUp(client, workspace, () => isStillEmpty.current).catch(() => {}),
  );

  const screen = () => {
    if (screens && shown)
      return (
        <screens.MessageScreen
          workspace={workspace}
          client={client}
          outcome={shown}
          stale={shown.job !== job}
          searched={searched}
        />
      );
    // The table is rendered below, where it stays mounted while one of its rows is open.
if (table && !job) return null;
    const isCheckingLargeMessage = job && !work.editable && !refusal && !failure;
if (isCheckingLargeMessage) return <Busy size={input.size} progress={progress} />;
    return <StartScreen workspace={workspace} error={problem ?? refusal ?? null} />;
  };

  const hasAnythingToClear = input.size > 0 || table !== null || Object.keys(workspace.pastedKeys).length > 0;
return (
    <div
      className={`flex min-h-dvh flex-col ${dragging ? 'outline-accent outline-4 -outline-offset-4 outline-dashed' : ''}`}
    >
      <SiteHeader current="Debug">
        {screens && hasAnythingToClear && (
          <screens.Actions workspace={workspace} client={client} outcome={shown?.job === job ? shown : null} />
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
        {screens && table && <screens.TableScreen workspace={workspace} table={table} hidden={job !== null} />}
      </main>
    </div>
  );
}
