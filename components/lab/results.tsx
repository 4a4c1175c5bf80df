'use client';
import { ArrowRight, Download, KeyRound, TriangleAlert } from 'lucide-react';
import { caveatFor } from '@/lib/lab/keys/algorithms';
import { CASE_EXTENSION } from '@/lib/share/case-file';
import { ProblemsPanel } from '../debugger/panels/problems-panel';
import { RateLimitWait } from '../debugger/rate-limit-wait';
import { Remark } from '../debugger/remark';
import { openInDebugger } from '../debugger/state/hand-over';
import { useReportContext } from '../debugger/state/report-context';
import { Stepper } from '../debugger/stepper';
import { Timeline } from '../debugger/timeline/timeline';
import { Verdict } from '../debugger/verdict/verdict';
import { BytesTab } from '../debugger/views/bytes-tab';
import { RevisionTab } from '../debugger/views/revision-tab';
import { UnsignedChangeTab } from '../debugger/views/unsigned-change-tab';
import { WhyTab } from '../debugger/views/why-tab';
import { Alert } from '../ui/alert';
import { download } from '../ui/browser';
import { Tabs } from '../ui/tabs';
import { useTask } from './state/use-lab-worker';

const NAME = 'lab-chain';

function ExportButtons({ stale }: { stale: boolean }) {
  const { client, analysis } = useReportContext();
  const { error, run } = useTask();
  const disabled = stale || analysis.stage !== 'done';
  const downloads = {
    'Download as a case': async () => download(NAME + CASE_EXTENSION, await client.call('caseFile', {}, false)),
    'Download the message': () => download(`${NAME}.eml`, analysis.job.input),
  };
  return (
    <>
      <div className="flex flex-wrap gap-1.5 pt-1">
        <button
          type="button"
          className="button button-primary max-sm:w-full"
          disabled={disabled}
          onClick={() => run(() => openInDebugger(analysis.job, 'from the lab'))}
        >
          Open in the debugger
          <ArrowRight size={15} aria-hidden />
        </button>
        {Object.entries(downloads).map(([title, save]) => (
          <button
            key={title}
            type="button"
            className="button max-sm:grow"
            disabled={disabled}
            onClick={() => run(save)}
          >
            <Download size={14} aria-hidden />
            {title}
          </button>
        ))}
      </div>
      {error && <Alert>{error}</Alert>}
    </>
  );
}

/** Where the keys came from, and any caveat about their algorithms. */
function KeySources() {
  const { report } = useReportContext();
  const origins = new Set(report.keys.map(({ origin }) => origin));
  const madeHere = report.signatures
    .flatMap(({ items }) => items)
    .filter(({ keyName }) => report.keys.some(({ name, origin }) => name === keyName && origin === 'lab'));
  const caveat = caveatFor(madeHere.map(({ algorithm }) => algorithm));
  const sentences = [
    origins.has('lab') && 'The hops made here are checked with the lab’s keys, not with DNS.',
    origins.has('link') && 'Other keys came in the link or case file.',
    origins.has('given') && 'Other keys were pasted.',
    report.problems.some(({ code }) => code === 'key-missing' || code === 'key-unavailable') &&
      'A key that is not in DNS can be pasted under Message.',
  ].filter(Boolean);
  return (
    <>
      {sentences.length > 0 && <Remark Icon={KeyRound}>{sentences.join(' ')}</Remark>}
      {caveat && (
        <Remark Icon={TriangleAlert} tone="text-warn">
          {caveat}
        </Remark>
      )}
    </>
  );
}

/** The debugger's own view of the message that leaves the last hop. */
export function Results({ stale }: { stale: boolean }) {
  const { report, tab, unsigned, select } = useReportContext();
  const hasChanges = report.revisions.length > 1 || report.unsignedChanges.length > 0;
  const changes = unsigned === null ? <RevisionTab kind="changes" /> : <UnsignedChangeTab index={unsigned} />;
  const hasChain = report.signatures.length + report.instances.length > 0;
  const isDiagnosed = report.diagnoses.length > 0 || report.unexplained !== null;
  return (
    <>
      <Verdict stale={stale}>
        <RateLimitWait />
        <KeySources />
        <ExportButtons stale={stale} />
      </Verdict>
      {hasChain && (
        <section aria-label="Path" className="card shrink-0">
          <Timeline />
          <Stepper />
        </section>
      )}
      <Tabs
        label="Views of the result"
        className="min-h-72 flex-1 max-lg:max-h-[80dvh]"
        selected={tab}
        onSelect={(id) => select({ tab: id })}
        tabs={[
          hasChanges && { id: 'changes', title: 'Changes', content: changes },
          { id: 'message', title: 'Message', content: <RevisionTab kind="message" /> },
          isDiagnosed && { id: 'why', title: 'Why', content: <WhyTab /> },
          report.problems.length > 0 && { id: 'problems', title: 'Problems', content: <ProblemsPanel /> },
          hasChain && { id: 'bytes', title: 'Hashed bytes', content: <BytesTab /> },
        ]}
      />
    </>
  );
}
