'use client';
import { Bug, RotateCcw } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { openInDebugger } from '@/components/debugger/state/hand-over';
import { ReportProvider } from '@/components/debugger/state/report-context';
import { BytesTab } from '@/components/debugger/views/bytes-tab';
import { WhyTab } from '@/components/debugger/views/why-tab';
import { Alert } from '@/components/ui/alert';
import { errorText } from '@/lib/base/words';
import type { LessonMessage } from '@/lib/lessons/delivery';
import type { CaseView } from '@/lib/share/case';
import { DetailDialog } from './parts';
import { useCheckedMessage } from './use-checked-message';
import { type UpdateSettings, useSettings } from './use-settings';

interface Props<Settings, Built> {
  /** Names the figure in this tab's storage. */
  id: string;
  title: string;
  initial: Settings;
  build(settings: Settings): Promise<Built>;
  controls(settings: Settings, update: UpdateSettings<Settings>): ReactNode;
  /** Rendered inside a ReportProvider, so it can use the debugger's components. */
  children(delivered: Built, update: UpdateSettings<Settings>): ReactNode;
}

/** The debugger's components link to its tabs. In a figure, those open as dialogs. */
const TABS: Record<string, { title: string; content: ReactNode }> = {
  bytes: { title: 'Hashed bytes', content: <BytesTab /> },
  why: { title: 'Why it failed', content: <WhyTab /> },
};

/** A lesson's controls, the live result for the message that they build, and a button that opens it in the debugger. */
export function Figure<Settings, Built extends LessonMessage>(props: Props<Settings, Built>) {
  const { id, title, initial, build, controls, children } = props;
  const [settings, update] = useSettings(id, initial);
  const { client, job, analysis, error, busy } = useCheckedMessage(build, settings);
  const [view, setView] = useState<CaseView>({});
  const [handOverError, setHandOverError] = useState<string | null>(null);
  const [resets, setResets] = useState(0);
  const tab = TABS[view.tab ?? ''];

  const reset = () => {
    update(initial);
    setView({});
    setResets(resets + 1);
  };
  const open = () => job && openInDebugger(job, title).catch((fault: unknown) => setHandOverError(errorText(fault)));

  return (
    <figure aria-label={title} aria-busy={busy} className="card my-8 min-w-0 text-sm">
      <figcaption className="flex flex-wrap items-center gap-2 border-b px-3 py-2.5 sm:px-4">
        <h2 className="mr-auto text-base font-semibold max-sm:w-full">{title}</h2>
        <button type="button" className="button button-quiet" onClick={reset}>
          <RotateCcw size={14} aria-hidden />
          Reset
        </button>
        <button type="button" className="button" disabled={!job} onClick={open}>
          <Bug size={15} aria-hidden />
          Open in the debugger
        </button>
      </figcaption>
      <div key={resets} className="flex flex-col gap-4 p-3 sm:p-4">
        {handOverError && <Alert>{handOverError}</Alert>}
        <div className="flex flex-wrap items-end gap-x-6 gap-y-3">{controls(settings, update)}</div>
        {error && <Alert>{error}</Alert>}
        {!error && !analysis && <p className="text-muted py-24 text-center">Signing and checking the message…</p>}
        {analysis && (
          <ReportProvider client={client} analysis={analysis} view={view} onView={setView}>
            <div className={`flex flex-col gap-3 ${busy ? 'opacity-40 transition-opacity delay-150' : ''}`}>
              {children(analysis.job.delivered, update)}
            </div>
            {tab && (
              <DetailDialog title={tab.title} onClose={() => setView({ ...view, tab: undefined })}>
                {tab.content}
              </DetailDialog>
            )}
          </ReportProvider>
        )}
      </div>
    </figure>
  );
}
