'use client';

import { Paperclip } from 'lucide-react';
import { failedSummary } from '@/lib/report/summary';
import { verdictOf } from '@/lib/report/table/columns';
import { StatusIcon, TONES } from '../../ui/status';
import { LinkButton } from '../remark';
import { useReportContext } from '../state/report-context';
import type { DebuggerStore } from '../state/use-debugger-store';

/** Each attached message with its own verdict. */
export function AttachedList({ store: { options, dispatch } }: { store: DebuggerStore }) {
  const { attached } = useReportContext().report;
  if (!attached.length) return null;
  // The outermost message numbers each attachment just before those inside it.
  const before = options.attached ?? 0;
  return (
    <ul aria-label="Attached messages" className="flex max-h-28 flex-col gap-0.5 overflow-y-auto">
      {attached.map((message) => {
        const { number, from, subject, fileName, warnings } = message;
        const { label, tone } = verdictOf({
          ...failedSummary(''),
          result: message.result,
          dkim1: message.dkim1,
          warnings,
        });
        return (
          <li key={number} className="flex flex-wrap items-center gap-x-1.5">
            <Paperclip size={14} className="text-muted shrink-0" aria-hidden />
            <span
              className={`inline-flex items-center gap-1 rounded px-1.5 text-xs leading-5 font-medium ${TONES[tone].text} ${TONES[tone].soft}`}
            >
              <StatusIcon status={tone} size={13} />
              {label}
            </span>
            <bdi className="min-w-0 wrap-anywhere">{subject ?? fileName ?? 'No Subject'}</bdi>
            {from && <bdi className="text-muted min-w-0 wrap-anywhere">from {from}</bdi>}
            {warnings.length > 0 && <span className="text-warn">({warnings.map(({ code }) => code).join(', ')})</span>}
            {!options.returned && (
              <LinkButton onClick={() => dispatch({ type: 'open-attached', number: before + number })}>
                Open attached message {before + number}
              </LinkButton>
            )}
          </li>
        );
      })}
    </ul>
  );
}
