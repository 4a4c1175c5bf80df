'use client';

import type { ReactNode } from 'react';
import { secondsToDate } from '@/lib/base/words';
import { TIME_SOURCES } from '@/lib/report/checked-with';
import { StatusIcon } from '../ui/status';
import { Tabs } from '../ui/tabs';
import { Inspector } from './inspector/inspector';
import { hasChecks, isMessage } from './message-pane';
import { DraftsPanel } from './panels/drafts-panel';
import { KeysPanel } from './panels/keys-panel';
import { MorePanel } from './panels/more-panel';
import { ProblemsPanel } from './panels/problems-panel';
import { SettingsPanel } from './panels/settings-panel';
import { useReportContext } from './state/report-context';
import type { DebuggerStore } from './state/use-debugger-store';

interface Props {
  store: DebuggerStore;
  selected: string | undefined;
  onSelect(id: string): void;
  tools: ReactNode;
}

/** The right pane: the selected field, and everything that the check used. */
export function DetailsPane({ store, selected, onSelect, tools }: Props) {
  const { report, analysis } = useReportContext();
  const problems = report.problems.filter(({ state }) => state !== 'none').length;
  const keyTrouble = analysis.stage !== 'hashes' && report.problems.some(({ code }) => code.startsWith('key-'));
  const timeNote = `In use: ${secondsToDate(report.deliveryTime.seconds)}, ${TIME_SOURCES[report.deliveryTime.source]}.`;
  const messageTabs = [
    {
      id: 'keys',
      title: 'Keys',
      badge: keyTrouble && <StatusIcon status="permerror" size={14} />,
      content: <KeysPanel store={store} />,
    },
    {
      id: 'settings',
      title: 'Settings',
      content: <SettingsPanel key={store.message.id} store={store} timeNote={timeNote} />,
    },
    { id: 'drafts', title: 'Drafts', content: <DraftsPanel store={store} /> },
    { id: 'more', title: 'More', content: <MorePanel /> },
  ];
  return (
    <Tabs
      label="Details"
      selected={selected}
      onSelect={onSelect}
      tools={tools}
      tabs={[
        (hasChecks(report) || report.recipe !== null) && {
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
        ...(isMessage(report) ? messageTabs : []),
      ]}
    />
  );
}
