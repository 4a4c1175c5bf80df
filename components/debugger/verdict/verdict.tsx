'use client';

import { ChevronRight, TriangleAlert } from 'lucide-react';
import { type ReactNode, useEffect, useRef } from 'react';
import { RESULT_MEANINGS } from '@/lib/reference/results';
import { hasDiagnosis } from '@/lib/report/blame';
import { otherFailuresNote } from '@/lib/report/other-failures';
import { passSentence } from '@/lib/report/pass-sentence';
import { hasOnlyDkim1 } from '@/lib/report/summary';
import { type VerdictParts, verdictPartsOf } from '@/lib/report/verdict-line';
import { reasons } from '@/lib/report/verdict-reasons';
import { CopyButton } from '../../ui/copy-button';
import { type Status, StatusIcon, TONES } from '../../ui/status';
import { useReportContext } from '../state/report-context';
import { Suspects } from '../suspects';

interface Props {
  /** The input has changed, and this is not yet its verdict. */
  stale?: boolean;
  /** When this changes and nothing has the focus, as when the start screen has gone, the verdict takes it. */
  focusKey?: number;
  controls?: ReactNode;
  /** Stands above the reasons, and says which message this is about. */
  identity?: ReactNode;
  /** The next step for the warning with this code. */
  warningAction?(code: string): ReactNode;
  children?: ReactNode;
}

const WAITING: Omit<VerdictParts, 'tone' | 'warnings'> = {
  word: 'CHECKING',
  text: 'The hashes are done. Waiting for keys from DNS…',
  caution: '',
};

function Reasons() {
  const { report, analysis, select } = useReportContext();
  return reasons(report, analysis.stage !== 'done').map(({ lead, text, check }, index) => (
    <p key={text} className="wrap-anywhere">
      <strong className="font-semibold">{index && lead === 'Why' ? 'Also' : lead}:</strong> {text}{' '}
      {check && (
        <button
          type="button"
          className="link inline-flex items-center font-medium whitespace-nowrap"
          onClick={() => select({ tab: 'why', check })}
        >
          {lead === 'Why' ? 'Show the proof' : 'See what was tried'}
          <ChevronRight size={15} aria-hidden />
        </button>
      )}
    </p>
  ));
}

const MOST_SUSPECTS = 3;

/** The suspects for the deciding fault, unless a diagnosis above has named its party. */
function DecidingSuspects() {
  const { report } = useReportContext();
  const [entry] = report.blame;
  if (!entry || report.result === 'pass' || hasDiagnosis(entry, report)) return null;
  return (
    <div className="flex flex-wrap gap-x-1">
      <strong className="font-semibold">{entry.suspects.length > 1 ? 'Suspects:' : 'At fault:'}</strong>
      <Suspects entry={entry} most={MOST_SUSPECTS} />
    </div>
  );
}

function Warnings({ warnings, warningAction }: Pick<VerdictParts, 'warnings'> & Pick<Props, 'warningAction'>) {
  if (!warnings.length) return null;
  return (
    <ul aria-label="Warnings" className="flex flex-col gap-0.5">
      {warnings.map(({ code, message }) => (
        <li key={code + message} data-code={code} className="flex items-start gap-1.5">
          <TriangleAlert size={14} className="text-warn mt-[3px] shrink-0" aria-hidden />
          <span className="min-w-0 wrap-anywhere">
            <strong className="text-warn font-semibold">Warning:</strong> {message} {warningAction?.(code)}
          </span>
        </li>
      ))}
    </ul>
  );
}

/** The answer: the result, its warnings, its standard string, and why. */
export function Verdict({ stale = false, focusKey, controls, identity, warningAction, children }: Props) {
  const { report, analysis } = useReportContext();
  const section = useRef<HTMLElement>(null);
  useEffect(() => {
    if (focusKey !== undefined && document.activeElement === document.body) section.current?.focus();
  }, [focusKey]);
  const waiting = analysis.stage === 'hashes';
  const lead = verdictPartsOf(report);
  const { word, text, caution } = waiting ? WAITING : lead;
  const status: Status = waiting ? 'unchecked' : lead.tone;
  const tone = TONES[status];
  const otherFailures = waiting ? null : otherFailuresNote(report);
  const isStandardString = !waiting && text !== null && report.result !== 'incomplete' && !hasOnlyDkim1(report);

  return (
    <section
      ref={section}
      tabIndex={-1}
      aria-label="Verdict"
      aria-busy={stale || analysis.stage !== 'done'}
      className={`card shrink-0 overflow-hidden border-l-4 outline-none transition-opacity ${tone.border} border-y-line border-r-line ${stale ? 'opacity-40 delay-150' : ''}`}
    >
      <div className={`flex flex-wrap items-center gap-x-4 gap-y-1.5 px-3 py-1.5 ${tone.soft}`}>
        <div role="status" className="flex min-w-0 flex-[1_1_34rem] flex-wrap items-center gap-x-3 gap-y-1">
          <h2
            className={`flex items-center gap-2 text-lg font-bold tracking-tight ${tone.text}`}
            title={hasOnlyDkim1(report) ? undefined : RESULT_MEANINGS[report.result]}
          >
            <StatusIcon status={status} size={21} />
            {word}
          </h2>
          {caution && <span className="text-warn -ml-1 font-semibold whitespace-nowrap">{caution}</span>}
          <p className={`min-w-0 flex-[1_1_16rem] wrap-anywhere ${isStandardString ? 'font-mono font-medium' : ''}`}>
            {text ?? passSentence(report)}
            {isStandardString && (
              <span className="ml-1 inline-block align-middle">
                <CopyButton text={report.message ?? ''} what="the result string" />
              </span>
            )}
          </p>
        </div>
        {controls}
      </div>
      <div className="flex flex-col gap-0.5 px-3 py-1.5 empty:hidden">
        {otherFailures && (
          <p className="flex items-start gap-1.5 wrap-anywhere">
            <span className="text-fail mt-[3px] shrink-0">
              <StatusIcon status="fail" size={14} />
            </span>
            {otherFailures}
          </p>
        )}
        {identity}
        {!waiting && <Reasons />}
        <DecidingSuspects />
        <Warnings warnings={lead.warnings} warningAction={warningAction} />
        {children}
      </div>
    </section>
  );
}
