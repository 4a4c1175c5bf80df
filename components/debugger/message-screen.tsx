'use client';

import { useCallback, useEffect, useRef, useState } from 'react';
import { flushSync } from 'react-dom';
import type { WorkerClient } from '@/lib/hosts/worker/client';
import type { CaseView } from '@/lib/share/case';
import { Alert } from '../ui/alert';
import { KeptStateProvider } from '../ui/kept-state';
import { MaximiseButton, type Side, SplitPanes, useIsWide } from '../ui/split-panes';
import { BackLink } from './back-link';
import { DetailsPane } from './details-pane';
import { hasChecks, isMessage, MessagePane } from './message-pane';
import { InspectionProvider } from './state/inspection';
import type { Outcome } from './state/use-analysis';
import type { Workspace } from './state/use-workspace';
import { Timeline } from './timeline/timeline';
import { CheckedMessage } from './verdict/checked-message';
import { Circumstances } from './verdict/circumstances';
import { CheckLive, KeyOrigins } from './verdict/key-origins';
import { Remarks } from './verdict/remarks';
import { SearchControls } from './verdict/search-controls';
import { Verdict } from './verdict/verdict';

interface Props {
  workspace: Workspace;
  client: WorkerClient;
  outcome: Outcome;
  /** The input has changed since this outcome. */
  stale: boolean;
  /** How far the search for a cause has come, from 0 to 1. */
  searched: number | null;
}

/** Which pane fills the screen. Escape restores the layout, and so does a new message, whose verdict must be seen. */
function useMaximised(messageId: number) {
  const [chosen, setChosen] = useState<{ side: Side; messageId: number } | null>(null);
  useEffect(() => {
    const listening = new AbortController();
    addEventListener('keydown', ({ key }) => key === 'Escape' && setChosen(null), listening);
    return () => listening.abort();
  }, []);
  const maximised = useIsWide() && chosen?.messageId === messageId ? chosen.side : null;
  return { maximised, toggle: (side: Side) => setChosen(maximised ? null : { side, messageId }) };
}

/** The screen for one message. */
export function MessageScreen({ workspace, client, outcome, stale, searched }: Props) {
  const { work, dispatch } = workspace;
  const { report } = outcome;
  const [panel, setPanel] = useState('inspector');
  const { maximised, toggle } = useMaximised(work.id);
  const isWide = useIsWide();
  const onView = useCallback((view: CaseView) => dispatch({ type: 'set-view', view }), [dispatch]);

  const details = useRef<HTMLDivElement>(null);
  const showPanel = (id: string) => {
    flushSync(() => setPanel(id));
    // On a narrow screen the panel is far below. On a wide one it is visible, and scrolling would hide the verdict.
    if (!isWide) details.current?.scrollIntoView();
    // The tab's content mounts a moment after it is selected.
    requestAnimationFrame(() => details.current?.querySelector<HTMLElement>('textarea, input.field')?.focus());
  };
  const maximiseButton = (side: Side, name: string) => (
    <MaximiseButton name={name} isMaximised={maximised === side} onToggle={() => toggle(side)} />
  );

  return (
    <InspectionProvider client={client} outcome={outcome} view={work.view} onView={onView}>
      <KeptStateProvider>
        <div className="flex flex-col gap-2 lg:h-[calc(100dvh-4.1rem)]">
          <BackLink workspace={workspace} />
          {report.refusal && <Alert>{report.refusal.message}</Alert>}
          {!maximised && (
            <Verdict
              stale={stale}
              focusKey={work.id}
              identity={<CheckedMessage />}
              controls={
                isMessage(report) && <Circumstances workspace={workspace} onSettings={() => showPanel('settings')} />
              }
              warningAction={(code) => code === 'link-keys' && <CheckLive workspace={workspace} />}
            >
              <SearchControls workspace={workspace} searched={searched} />
              <Remarks workspace={workspace} onPanel={showPanel} />
              <KeyOrigins workspace={workspace} />
            </Verdict>
          )}
          {!maximised && hasChecks(report) && (
            <section aria-label="Path" className="card shrink-0">
              <Timeline onSelect={() => showPanel('inspector')} />
            </section>
          )}
          <SplitPanes
            maximised={maximised}
            left={<MessagePane workspace={workspace} tools={maximiseButton('left', 'the message')} />}
            right={
              <div ref={details} className="grid min-h-0 grid-cols-1 grid-rows-[minmax(0,1fr)]">
                <DetailsPane
                  workspace={workspace}
                  selected={panel}
                  onSelect={setPanel}
                  tools={maximiseButton('right', 'the details')}
                />
              </div>
            }
          />
        </div>
      </KeptStateProvider>
    </InspectionProvider>
  );
}
