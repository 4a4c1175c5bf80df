'use client';
import type { ProblemCode } from '@/lib/protocol/dkim2/problems';
import { PROBLEM_MEANINGS } from '@/lib/reference/results';
import { anchors } from '@/lib/reference/tags';
import { CopyButton } from '../../ui/copy-button';
import { StatusIcon } from '../../ui/status';
import { ReferenceLink } from '../reference-link';
import { useHighlight } from '../state/highlight';
import { checkAt } from '../state/locations';
import { useReportContext } from '../state/report-context';

const MOST_SHOWN = 100;

/** Every problem, the deciding one first. */
export function ProblemsPanel() {
  const { report, select } = useReportContext();
  const highlight = useHighlight();
  return (
    <ol aria-label="Problems">
      {report.problems.slice(0, MOST_SHOWN).map(({ code, state, message, detail, section, location }, index) => (
        <li key={index} className="flex items-start gap-2 p-3 not-first:border-t" {...highlight(location)}>
          <span className="mt-0.5">
            <StatusIcon status={state} />
          </span>
          <div className="flex min-w-0 flex-1 flex-col gap-0.5">
            <button
              type="button"
              className="wire text-left font-semibold hover:underline"
              onClick={() => checkAt(report, location) && select({ check: location, tab: 'message' })}
            >
              {message}
            </button>
            <p className="wrap-anywhere">
              {detail} {code === 'from-not-authentic' && report.fromNote?.sentence}
            </p>
            <p className="text-muted text-xs">
              {index === 0 && 'This one decides the result. '}
              {PROBLEM_MEANINGS[code as ProblemCode]}{' '}
              <ReferenceLink anchor={anchors.problem(code)}>§{section}</ReferenceLink>
            </p>
          </div>
          <CopyButton text={message} what="this problem" />
        </li>
      ))}
      {report.problems.length > MOST_SHOWN && (
        <li className="text-muted border-t p-3">There are more. The JSON report has them.</li>
      )}
    </ol>
  );
}
