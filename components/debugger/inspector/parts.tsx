'use client';
import type { ReactNode } from 'react';
import type { ComparisonReport, FindingReport } from '@/lib/report/schema';
import { CopyButton } from '../../ui/copy-button';
import { Disclosure } from '../../ui/disclosure';
import { type Status, StatusBadge } from '../../ui/status';
import { LinkButton } from '../remark';
import { useHighlight } from '../state/highlight';
import { useReportContext } from '../state/report-context';
import { RowsView } from '../views/rows-view';

/** One field of the message, with its text as written at the end. */
export function FieldSection({
  id,
  name,
  title,
  children,
}: {
  id: string;
  name: string;
  title: string;
  children: ReactNode;
}) {
  return (
    <section aria-label={`${title} ${name}`} className="flex flex-col gap-3 p-3 not-first:border-t">
      <h3 className="flex items-baseline gap-2 text-base font-semibold">
        <span className="wire text-accent text-base">{name}</span>
        {title}
      </h3>
      {children}
      <Disclosure summary="The field as written" open>
        <RowsView
          spec={{ kind: 'field', id }}
          label={`${title} ${name} as written`}
          gutter={false}
          className="bg-sunken max-h-56 rounded-md px-2"
        />
      </Disclosure>
    </section>
  );
}

export function Value({ name, value, className = '' }: { name: string; value: string; className?: string }) {
  return (
    <div className="flex items-start gap-2">
      <span className="text-muted w-16 shrink-0 text-xs leading-6">{name}</span>
      <span className={`wire min-w-0 flex-1 py-0.5 ${className}`}>{value}</span>
      <CopyButton text={value} what={`the ${name} value`} />
    </div>
  );
}

/** A card for one hash or signature, with its state and a link to the octets that were hashed. */
export function CheckCard({
  check,
  title,
  status,
  children,
}: {
  check: string;
  title: string;
  status: Status;
  children: ReactNode;
}) {
  const { select } = useReportContext();
  return (
    <div className="rounded-md border px-2.5 py-1.5" {...useHighlight()(check)}>
      <div className="flex flex-wrap items-center gap-x-2 py-0.5">
        <h4 className="font-medium wrap-anywhere">{title}</h4>
        <StatusBadge status={status} />
        <span className="ml-auto text-xs">
          <LinkButton onClick={() => select({ check, tab: 'bytes' })}>Hashed bytes</LinkButton>
        </span>
      </div>
      {children}
    </div>
  );
}

export function HashComparison({
  check,
  title,
  comparison,
  status = comparison.state,
}: {
  check: string;
  title: string;
  comparison: ComparisonReport;
  status?: Status;
}) {
  const { state, claimed, computed, reason } = comparison;
  return (
    <CheckCard check={check} title={title} status={status}>
      {claimed && <Value name="claimed" value={claimed} />}
      {computed && <Value name="computed" value={computed} className={state === 'fail' ? 'text-fail' : ''} />}
      {reason && <p className="text-muted text-xs">Not checked: {reason}.</p>}
    </CheckCard>
  );
}

export function Findings({ checks }: { checks: (Omit<FindingReport, 'code' | 'location'> & { location?: string })[] }) {
  const highlight = useHighlight();
  if (!checks.length) return null;
  return (
    <ul className="flex flex-col">
      {checks.map(({ label, state, detail, location }) => (
        <li key={label + detail} className="flex items-start gap-2 rounded py-1" {...highlight(location)}>
          <span className="w-24 shrink-0">
            <StatusBadge status={state} />
          </span>
          <span className="min-w-0 wrap-anywhere">
            <b className="font-medium">{label}.</b> <span className="text-muted">{detail}</span>
          </span>
        </li>
      ))}
    </ul>
  );
}

/** Names the alternative that an item of `h=` or `s=` belongs to, when there is more than one. */
export const alternative = (group: number, all: readonly { group: number }[]): string =>
  all.some((item) => item.group > 0) ? `, alternative ${group + 1}` : '';
