'use client';
import { ArrowLeft } from 'lucide-react';
import { useCallback, useRef, useState } from 'react';
import { flushSync } from 'react-dom';
import { secondsToDate } from '@/lib/base/words';
import { TIME_SOURCES } from '@/lib/report/outline';
import type { CaseView } from '@/lib/share/case';
import type { WorkerClient } from '@/lib/worker/client';
import { Alert } from '../ui/alert';
import { Keeper } from '../ui/kept-state';
import { StatusIcon } from '../ui/status';
import { Tabs } from '../ui/tabs';
import { Circumstances } from './circumstances';
import { Inspector } from './inspector/inspector';
import { KeyOrigins } from './key-origins';
import { DraftsPanel } from './panels/drafts-panel';
import { KeysPanel } from './panels/keys-panel';
import { MorePanel } from './panels/more-panel';
import { ProblemsPanel } from './panels/problems-panel';
import { SettingsPanel } from './panels/settings-panel';
import { Remarks } from './remarks';
import { InspectionProvider } from './state/inspection';
import type { Outcome } from './state/use-analysis';
import type { Workspace } from './state/use-work';
import { Stepper } from './stepper';
import { Timeline } from './timeline';
import { Verdict } from './verdict';
import { BytesTab } from './views/bytes-tab';
import { RevisionTab } from './views/revision-tab';
import { SourceTab } from './views/source-tab';
import { WhyTab } from './views/why-tab';

interface Props {
  workspace: Workspace;
  client: WorkerClient;
  outcome: Outcome;
  /** The input has changed since this outcome. */
  stale: boolean;
  rerun(): void;
}

function BackLinks({ workspace: { work, batch, update, backToBatch } }: { workspace: Workspace }) {
  const { returned } = work.options;
  if (!batch && !returned) return null;
  return (
    <div className="-my-1 flex items-center gap-2">
      <button
        type="button"
        className="button button-quiet button-small"
        onClick={returned ? () => update({ options: { ...work.options, returned: undefined }, view: {} }) : backToBatch}
      >
        <ArrowLeft size={14} aria-hidden />
        {returned ? 'Back to the bounce' : 'Back to all messages'}
      </button>
      <span className="wire text-muted">{returned ? 'the returned message' : work.name}</span>
    </div>
  );
}

export function Workbench({ workspace, client, outcome, stale, rerun }: Props) {
  const { work, update } = workspace;
  const { report } = outcome;
  const [panel, setPanel] = useState('inspector');
  const onView = useCallback((view: CaseView) => update({ view }), [update]);
  const isMessage = !report.recipe && !report.refusal;
  const hasChanges = report.revisions.length > 1;
  const hasChecks = report.instances.length + report.signatures.length + report.dkim1.length > 0;
  const problems = report.problems.filter(({ state }) => state !== 'none').length;
  const keyTrouble = outcome.stage !== 'hashes' && report.problems.some(({ code }) => code.startsWith('key-'));
  const timeNote = `In use: ${secondsToDate(report.deliveryTime.seconds)}, ${TIME_SOURCES[report.deliveryTime.source]}.`;
  const details = useRef<HTMLDivElement>(null);
  const showPanel = (id: string) => {
    flushSync(() => setPanel(id));
    // In one column the panel is far below. In two it is in sight, and the verdict should stay so too.
    if (!matchMedia('(min-width: 64rem)').matches) details.current?.scrollIntoView();
    // The tab's content mounts a moment after it is selected.
    requestAnimationFrame(() => details.current?.querySelector<HTMLElement>('textarea, input.field')?.focus());
  };

  return (
    <InspectionProvider client={client} outcome={outcome} view={work.view} onView={onView}>
      <Keeper>
        <BackLinks workspace={workspace} />
        {report.refusal && <Alert>{report.refusal.message}</Alert>}
        <div className="flex flex-col gap-3 lg:h-[calc(100dvh-4.6rem)]">
          <Verdict
            stale={stale}
            focusKey={work.id}
            controls={isMessage && <Circumstances workspace={workspace} onSettings={() => showPanel('settings')} />}
          >
            <Remarks workspace={workspace} onPanel={showPanel} />
            <KeyOrigins workspace={workspace} />
          </Verdict>
          {hasChecks && (
            <section aria-label="Path" className="card shrink-0">
              <Timeline onSelect={() => showPanel('inspector')} />
              {hasChanges && <Stepper />}
            </section>
          )}
          <div className="grid flex-1 gap-3 lg:min-h-80 lg:grid-cols-[minmax(0,7fr)_minmax(0,5fr)] lg:grid-rows-[minmax(0,1fr)]">
            <Tabs
              label="Views of the message"
              className="max-lg:max-h-[80dvh]"
              selected={work.view.tab === 'compare' ? 'bytes' : work.view.tab}
              onSelect={(tab) => onView({ ...work.view, tab })}
              tabs={[
                hasChanges && { id: 'changes', title: 'Changes', content: <RevisionTab kind="changes" /> },
                isMessage && { id: 'message', title: 'Message', content: <RevisionTab kind="message" /> },
                hasChecks && { id: 'bytes', title: 'Hashed bytes', content: <BytesTab /> },
                { id: 'source', title: 'Source', content: <SourceTab workspace={workspace} /> },
                (report.diagnoses.length > 0 || report.unexplained !== null) && {
                  id: 'why',
                  title: 'Why',
                  content: <WhyTab />,
                },
              ]}
            />
            <div ref={details} className="grid min-h-0 grid-cols-1 grid-rows-[minmax(0,1fr)]">
              <Tabs
                label="Details"
                selected={panel}
                onSelect={setPanel}
                tabs={[
                  (hasChecks || report.recipe !== null) && {
                    id: 'inspector',
                    title: 'Inspector',
                    content: <Inspector />,
                  },
                  problems > 0 && {
                    id: 'problems',
                    title: 'Problems',
                    badge: <span className="bg-sunken rounded-full px-1.5 text-xs">{problems}</span>,
                    content: <ProblemsPanel />,
                  },
                  isMessage && {
                    id: 'keys',
                    title: 'Keys',
                    badge: keyTrouble && <StatusIcon status="permerror" size={14} />,
                    content: <KeysPanel workspace={workspace} rerun={rerun} />,
                  },
                  isMessage && {
                    id: 'settings',
                    title: 'Settings',
                    content: <SettingsPanel key={work.id} workspace={workspace} timeNote={timeNote} />,
                  },
                  isMessage && { id: 'drafts', title: 'Drafts', content: <DraftsPanel workspace={workspace} /> },
                  isMessage && { id: 'more', title: 'More', content: <MorePanel /> },
                ]}
              />
            </div>
          </div>
        </div>
      </Keeper>
    </InspectionProvider>
  );
}
