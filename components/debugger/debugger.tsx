'use client';
import { useLayoutEffect, useMemo, useRef } from 'react';
import { NotKeptAlert } from '../documents/not-kept-alert';
import { Alert } from '../ui/alert';
import { SiteHeader } from '../ui/site-header';
import { Busy } from './busy';
import { StartScreen } from './start-screen';
import { droppedFiles } from './state/dropped-files';
import { holdsMail, type LoadedMessage } from './state/loaded-message';
import { VALUE_LABELS } from './state/saved-state';
import { useAnalysisIn, useWorker } from './state/use-analysis';
import { useDebuggerStore } from './state/use-debugger-store';
import { usePageInput } from './state/use-page-input';
import { LoadResultScreens, useResultScreens } from './state/use-result-screens';
import { registerServiceWorker, useWhenIdle } from './state/use-when-idle';

/** What the worker is to check, or null without mail. A new object starts a new analysis, so the view is left out. */
function useJob(message: LoadedMessage, visit: number) {
  const { id, input, history, options, keys, sent } = message;
  const isMail = holdsMail(message);
  const live = message.liveCheck !== null;
  return useMemo(
    () => (isMail ? { id, visit, input, history, options: { ...options, live }, keys, sent } : null),
    [isMail, id, visit, input, history, options, live, keys, sent],
  );
}

const LOAD_FAILED = 'A part of the page did not load. Reload it: your message is kept.';

/**
 * The debugger's page. The store holds the input, the worker analyses it, and this component picks the screen:
 * the start screen, a progress bar, one message's report, or a table of several messages.
 */
export function Debugger() {
  const client = useWorker();
  const store = useDebuggerStore(client);
  const { message, table, error, note } = store;
  const { input } = message;
  const job = useJob(message, store.visit);
  const { analysis: latest, progress, searched, failure, rerun } = useAnalysisIn(client, job);
  const mayBeSentCopy = latest?.job === job && Boolean(latest?.report.unexplained);
  const dragging = usePageInput(store.paste, (_files, data) => store.openFiles(droppedFiles(data), { mayBeSentCopy }));
  const loaded = useResultScreens();
  const screens = loaded === 'failed' ? null : loaded;
  const problem = error ?? (loaded === 'failed' ? LOAD_FAILED : null);

  // While a new message is being checked, `latest` is still the previous message's analysis, and must not be shown.
  const analysis = job && !failure && latest?.job.id === job.id && latest.job.visit === job.visit ? latest : null;
  const refusal = analysis?.report.refusal?.message;
  // A refusal is shown on the start screen, except for an inner message, whose screen has the link back out.
  const isInnerMessage = Boolean(store.options.returned || message.options.attached);
  const shown = !refusal || isInnerMessage ? analysis : null;

  const isEmpty = store.status === 'ready' && !job && !table;
  const isDoneOpening = isEmpty || Boolean(table || shown || refusal || failure || problem);
  const isStillEmpty = useRef(isEmpty);
  // `data-opening` shows "Opening…" in place of the start screen. The page's inline script sets it before React does.
  useLayoutEffect(() => {
    if (store.status === 'loading' || store.visit > 1) document.documentElement.dataset.opening = '';
  }, [store.status, store.visit]);
  useLayoutEffect(() => {
    isStillEmpty.current = isEmpty;
    const isOpening = store.status === 'loading' || (!isDoneOpening && message.editable);
    if (!isOpening) delete document.documentElement.dataset.opening;
  });
  useWhenIdle(isDoneOpening, registerServiceWorker);
  const isBeforeFirstInput = isEmpty && message.id === 0;
  useWhenIdle(isBeforeFirstInput && screens !== null, () =>
    screens?.warmUp(client, store, () => isStillEmpty.current).catch(() => {}),
  );

  const screen = () => {
    if (screens && shown)
      return (
        <screens.MessageScreen
          store={store}
          client={client}
          analysis={shown}
          stale={shown.job !== job}
          searched={searched}
        />
      );
    // The table is rendered below, where it stays mounted while one of its rows is open.
    if (table && !job) return null;
    const isCheckingLargeMessage = job && !message.editable && !refusal && !failure;
    if (isCheckingLargeMessage) return <Busy size={input.size} progress={progress} />;
    return <StartScreen store={store} error={problem ?? refusal ?? null} />;
  };

  const hasAnythingToClear = input.size > 0 || table !== null || Object.keys(store.pastedKeys).length > 0;
  return (
    <div
      className={`flex min-h-dvh flex-col ${dragging ? 'outline-accent outline-4 -outline-offset-4 outline-dashed' : ''}`}
    >
      <SiteHeader current="Debug">
        {screens && hasAnythingToClear && (
          <screens.HeaderButtons store={store} client={client} analysis={shown?.job === job ? shown : null} />
        )}
      </SiteHeader>
      <main className="mx-auto flex w-full max-w-[1600px] flex-1 flex-col gap-2 px-3 py-2 sm:px-5">
        {problem && (shown || table) && <Alert>{problem}</Alert>}
        <NotKeptAlert lost={store.lost} atRisk={store.atRisk} labels={VALUE_LABELS} />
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
        <p className="text-muted hidden py-24 text-center in-data-opening:block">Opening…</p>
        {screen()}
        <LoadResultScreens />
        {screens && table && <screens.TableScreen key={table.id} store={store} table={table} hidden={job !== null} />}
      </main>
    </div>
  );
}
