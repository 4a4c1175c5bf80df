'use client';

import { useCallback, useDeferredValue, useEffect, useRef, useState } from 'react';
import { flushSync } from 'react-dom';
import type { WorkerClient } from '@/lib/hosts/worker/client';
import type { CaseView } from '@/lib/share/case';
import { Alert } from '../ui/alert';
import { KeptStateProvider } from '../ui/kept-state';
import { MaximiseButton, type PaneSide, SplitPanes, useIsWide } from '../ui/split-panes';
import { BackLink } from './back-link';
import { DetailsPane } from './details-pane';
import { hasChecks, isMessage, MessagePane } from './message-pane';
import { ReportProvider } from './state/report-context';
import type { JobAnalysis } from './state/use-analysis';
import type { DebuggerStore } from './state/use-debugger-store';
import { Timeline } from './timeline/timeline';
import { CheckedMessage } from './verdict/checked-message';
import { DraftAndTime } from './verdict/draft-and-time';
import { CheckLive, KeyOrigins } from './verdict/key-origins';
import { Remarks } from './verdict/remarks';
import { SearchControls } from './verdict/search-controls';
import { Verdict } from './verdict/verdict';

interface Props {
  store: DebuggerStore;
  client: WorkerClient;
  analysis: JobAnalysis;
  /** The input has changed since this analysis. */
  stale: boolean;
  /** How far the search for a cause has come, from 0 to 1. */
  searched: number | null;
  /** Draws the panes with the verdict, not a frame after it. */
  allAtOnce?: boolean;
}

/** Which pane fills the screen. Escape restores the layout, and so does a new message, whose verdict must be seen. */
function useMaximised(messageId: number) {
  const [chosen, setChosen] = useState<{ side: PaneSide; messageId: number } | null>(null);
  useEffect(() => {
    const listening = new AbortController();
    addEventListener('keydown', ({ key }) => key === 'Escape' && setChosen(null), listening);
    return () => listening.abort();
  }, []);
  const maximised = useIsWide() && chosen?.messageId === messageId ? chosen.side : null;
  return { maximised, toggle: (side: PaneSide) => setChosen(maximised ? null : { side, messageId }) };
}

/** The screen for one message. */
export function MessageScreen({ store, client, analysis, stale, searched, allAtOnce = false }: Props) {
  const { message, dispatch } = store;
  const { report } = analysis;
  const { maximised, toggle } = useMaximised(message.id);
  const isWide = useIsWide();
  const onView = useCallback((view: CaseView) => dispatch({ type: 'set-view', view }), [dispatch]);
  const setPanel = (panel: string) => dispatch({ type: 'select-panel', panel });

  // The panes take longer to draw than the verdict, so they follow it. The Source tab may be taking keystrokes.
  const showsPanes = useDeferredValue(true, allAtOnce || message.view.tab === 'source');

  const details = useRef<HTMLDivElement>(null);
  const showPanel = (id: string) => {
    flushSync(() => setPanel(id));
    // On a narrow screen the panel is far below. On a wide one it is visible, and scrolling would hide the verdict.
    if (!isWide) details.current?.scrollIntoView();
    // The tab's content mounts a moment after it is selected.
    requestAnimationFrame(() => details.current?.querySelector<HTMLElement>('textarea, input.field')?.focus());
  };
  const maximiseButton = (side: PaneSide, name: string) => (
    <MaximiseButton name={name} isMaximised={maximised === side} onToggle={() => toggle(side)} />
  );

  return (
    <ReportProvider client={client} analysis={analysis} view={message.view} onView={onView}>
      <KeptStateProvider
        values={message.keptState}
        onChange={(key, value) => dispatch({ type: 'keep-state', key, value })}
      >
        <div className="flex flex-col gap-2 lg:h-[calc(100dvh-4.1rem)]">
          <BackLink store={store} />
          {report.refusal && <Alert>{report.refusal.message}</Alert>}
          {!maximised && (
            <Verdict
              stale={stale}
              focusKey={message.id}
              identity={<CheckedMessage />}
              controls={isMessage(report) && <DraftAndTime store={store} onSettings={() => showPanel('settings')} />}
              warningAction={(code) => code === 'link-keys' && <CheckLive store={store} />}
            >
              <SearchControls store={store} searched={searched} />
              <Remarks store={store} onPanel={showPanel} />
              <KeyOrigins store={store} />
            </Verdict>
          )}
          {!maximised && hasChecks(report) && (
            <section aria-label="Path" className="card shrink-0">
              <Timeline onSelect={() => showPanel('inspector')} />
            </section>
          )}
          {showsPanes && (
            <SplitPanes
              maximised={maximised}
              left={<MessagePane store={store} tools={maximiseButton('left', 'the message')} />}
              right={
                <div ref={details} className="grid min-h-0 grid-cols-1 grid-rows-[minmax(0,1fr)]">
                  <DetailsPane
                    store={store}
                    selected={message.view.panel}
                    onSelect={setPanel}
                    tools={maximiseButton('right', 'the details')}
                  />
                </div>
              }
            />
          )}
        </div>
      </KeptStateProvider>
    </ReportProvider>
  );
}
