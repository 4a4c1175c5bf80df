'use client';
import { ChevronRight } from 'lucide-react';
import { type ReactNode, useEffect, useRef } from 'react';
import { RESULT_MEANINGS } from '@/lib/reference/results';
import { reasons } from '@/lib/report/headline';
import { passSentence } from '@/lib/report/pass-sentence';
import { CopyButton } from '../ui/copy-button';
import { StatusIcon, TONES } from '../ui/status';
import { useInspection } from './state/inspection';

interface Props {
  /** The input has changed, and this is not yet its verdict. */
  stale?: boolean;
  /** When this changes and nothing has the focus, as when the start screen has gone, the verdict takes it. */
  focusKey?: number;
  controls?: ReactNode;
  children?: ReactNode;
}

/** The answer: the result, its standard string, and why. */
export function Verdict({ stale = false, focusKey, controls, children }: Props) {
  const { report, outcome, select } = useInspection();
  const section = useRef<HTMLElement>(null);
  useEffect(() => {
    if (focusKey !== undefined && document.activeElement === document.body) section.current?.focus();
  }, [focusKey]);
  const waiting = outcome.stage === 'hashes';
  const status = waiting ? 'unchecked' : report.result;
  const { text, soft, border } = TONES[status];
  const standard = waiting ? null : report.message?.replace(/^[A-Z]+: /, '');
  const plain = waiting
    ? 'The hashes are done. Waiting for keys from DNS…'
    : report.message
      ? null
      : passSentence(report);
  const isProse = report.result === 'incomplete';

  return (
    <section
      ref={section}
      tabIndex={-1}
      aria-label="Verdict"
      aria-busy={stale || outcome.stage !== 'done'}
      className={`card shrink-0 overflow-hidden border-l-4 outline-none transition-opacity ${border} border-y-line border-r-line ${stale ? 'opacity-40 delay-150' : ''}`}
    >
      <div className={`flex flex-wrap items-center gap-x-4 gap-y-2 px-3 py-2.5 sm:px-4 ${soft}`}>
        <div role="status" className="flex min-w-0 flex-[1_1_34rem] flex-wrap items-center gap-x-3 gap-y-1">
          <h2
            className={`flex items-center gap-2 text-xl font-bold tracking-tight ${text}`}
            title={RESULT_MEANINGS[report.result]}
          >
            <StatusIcon status={status} size={24} />
            {waiting ? 'CHECKING' : report.result.toUpperCase()}
          </h2>
          <p
            className={`min-w-0 flex-[1_1_16rem] text-[15px] wrap-anywhere ${standard && !isProse ? 'font-mono font-medium' : ''}`}
          >
            {standard ?? plain}
            {standard && !isProse && (
              <span className="ml-1 inline-block align-middle">
                <CopyButton text={report.message ?? ''} what="the result string" />
              </span>
            )}
          </p>
        </div>
        {controls}
      </div>
      <div className="flex flex-col gap-1.5 px-3 py-2.5 empty:hidden sm:px-4">
        {!waiting &&
          reasons(report, outcome.stage !== 'done').map(({ lead, text, check }, index) => (
            <p key={text} className="text-[15px] wrap-anywhere">
              <strong className="font-semibold">{index && lead === 'Why' ? 'Also' : lead}:</strong> {text}{' '}
              {check && (
                <button
                  type="button"
                  className="link inline-flex items-center text-sm font-medium whitespace-nowrap"
                  onClick={() => select({ tab: 'why', check })}
                >
                  {lead === 'Why' ? 'Show the proof' : 'See what was tried'}
                  <ChevronRight size={15} aria-hidden />
                </button>
              )}
            </p>
          ))}
        {children}
      </div>
    </section>
  );
}
