'use client';
import { Findings } from '@/components/debugger/inspector/parts';
import { useReportContext } from '@/components/debugger/state/report-context';
import { Pane } from './parts';

/** For each hop, the checks with these codes, and any other check that did not pass. */
export function HopFindings({ title, codes }: { title: string; codes: readonly string[] }) {
  const { signatures } = useReportContext().report;
  return (
    <Pane title={title}>
      <ol aria-label={title}>
        {signatures.map(({ id, i, domain, checks }) => {
          const shown = checks.filter(({ code, state }) => codes.includes(code) || state !== 'pass');
          return (
            <li key={id} className="grid gap-x-3 px-3 py-1.5 not-first:border-t md:grid-cols-[12rem_minmax(0,1fr)]">
              <span className="py-1 font-semibold wrap-anywhere">
                <span className="wire text-muted font-normal">i={i}</span> {domain}
              </span>
              <Findings checks={shown} />
              {!shown.length && <span className="text-muted py-1">Nothing to check at this hop.</span>}
            </li>
          );
        })}
      </ol>
    </Pane>
  );
}
