'use client';

import type { ReactNode } from 'react';
import type { Report } from '@/lib/report/schema';
import { Tabs } from '../ui/tabs';
import { useReportContext } from './state/report-context';
import type { DebuggerStore } from './state/use-debugger-store';
import { Stepper } from './stepper';
import { BytesTab } from './views/bytes-tab';
import { RevisionTab } from './views/revision-tab';
import { SourceTab } from './views/source-tab';
import { UnsignedChangeTab } from './views/unsigned-change-tab';
import { WhyTab } from './views/why-tab';

export const isMessage = ({ recipe, refusal }: Report): boolean => !recipe && !refusal;

export const hasChecks = ({ instances, signatures, dkim1 }: Report): boolean =>
  instances.length + signatures.length + dkim1.length > 0;

const hasExplanation = ({ diagnoses, unexplained, unusableKeys, sentCopy }: Report): boolean =>
  diagnoses.length + unusableKeys.length > 0 || unexplained !== null || sentCopy !== null;

/** The left pane: the message and its changes. */
export function MessagePane({ store, tools }: { store: DebuggerStore; tools: ReactNode }) {
  const { report, tab, unsigned, select } = useReportContext();
  const hasChanges = report.revisions.length > 1 || report.unsignedChanges.length > 0;
  // Without revisions, the Changes tab shows the first unsigned change.
  const change = unsigned ?? (report.revisions.length ? null : 0);
  const changes = change === null ? <RevisionTab kind="changes" /> : <UnsignedChangeTab index={change} />;
  return (
    <Tabs
      label="Views of the message"
      className="max-lg:max-h-[80dvh]"
      selected={tab === 'compare' ? 'bytes' : tab}
      onSelect={(id) => select({ tab: id })}
      tools={
        <>
          <Stepper className="py-1 max-sm:w-full" />
          {tools}
        </>
      }
      tabs={[
        hasChanges && { id: 'changes', title: 'Changes', content: changes },
        isMessage(report) && { id: 'message', title: 'Message', content: <RevisionTab kind="message" /> },
        hasChecks(report) && { id: 'bytes', title: 'Hashed bytes', content: <BytesTab /> },
        { id: 'source', title: 'Source', content: <SourceTab store={store} /> },
        hasExplanation(report) && {
          id: 'why',
          title: 'Why',
          content: <WhyTab />,
        },
      ]}
    />
  );
}
