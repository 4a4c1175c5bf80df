'use client';
import type { Ref } from 'react';
import { cellsOf, type TableRow, verdictOf } from '@/lib/report/table/columns';
import { StatusIcon, TONES } from '../ui/status';
import { PLACES, WIDE_GRID } from './layout';

interface Props {
  ref: Ref<HTMLTableRowElement>;
  index: number;
  row: TableRow;
  /** The height, in pixels, of the rows just above that are not rendered. */
  gap: number;
  onFocus(): void;
  onOpen(): void;
}

const FULL_LINE = 'col-span-2 min-w-0 @3xl:col-span-1';

export function MessageRow({ ref, index, row, gap, onFocus, onOpen }: Props) {
  const { summary, arrival } = row;
  const cells = cellsOf(row);
  const { label, tone } = verdictOf(summary);
  return (
    <tr
      ref={ref}
      data-index={index}
      aria-rowindex={index + 2}
      style={{ marginTop: gap }}
      className={`hover:bg-sunken relative grid min-h-14 grid-cols-[minmax(0,1fr)_auto] content-start gap-x-3 border-b px-3 py-1.5 ${WIDE_GRID}`}
    >
      <td className={`col-start-1 row-start-1 ${PLACES.name}`}>
        <button
          type="button"
          title={[cells.name, cells.from, cells.subject, cells.diagnosis].filter(Boolean).join('\n')}
          className="link wire scroll-mt-20 text-left after:absolute after:inset-0"
          onFocus={onFocus}
          onClick={onOpen}
        >
          {cells.name}
        </button>
        {arrival && (
          <div className="text-xs leading-5 wrap-anywhere">
            <p>
              <span className="text-muted">MAIL FROM</span> {arrival.mailFrom}
            </p>
            <p>
              <span className="text-muted">RCPT TO</span> {arrival.rcptTo}
            </p>
          </div>
        )}
      </td>
      <td className={`text-muted col-start-2 row-start-2 text-right text-xs leading-5 @3xl:text-left ${PLACES.draft}`}>
        {cells.draft}
      </td>
      <td className={`col-start-2 row-start-1 text-right @3xl:text-left ${PLACES.verdict}`}>
        <span
          className={`inline-flex items-center gap-1 rounded px-1.5 py-0.5 align-top text-xs font-medium ${TONES[tone].text} ${TONES[tone].soft}`}
        >
          <StatusIcon status={tone} size={13} />
          {label}
        </span>
      </td>
      <td
        className={`line-clamp-3 wrap-anywhere ${FULL_LINE} ${PLACES.diagnosis} ${cells.warnings ? '' : '@3xl:row-end-3'}`}
      >
        {cells.diagnosis}
      </td>
      <td className={`text-warn text-xs leading-5 wrap-anywhere ${FULL_LINE} ${PLACES.warnings}`}>
        {summary?.warnings.map(({ message }, at) => (
          <p key={at}>Warning: {message}</p>
        ))}
      </td>
      <td className={`col-start-1 row-start-2 truncate ${PLACES.from}`}>{cells.from}</td>
      <td className={`text-muted row-start-3 truncate ${FULL_LINE} ${PLACES.subject}`}>{cells.subject}</td>
      <td className={`line-clamp-2 text-xs leading-5 wrap-anywhere ${FULL_LINE} ${PLACES.signers}`}>
        {summary?.signers.join(' → ')}
      </td>
      <td className={`text-muted text-xs leading-5 ${FULL_LINE} ${PLACES.dkim1}`}>
        {summary?.dkim1.map(({ domain, result }, at) => (
          <p key={at} className="flex items-center gap-1">
            <StatusIcon status={result} size={12} />
            <span className="truncate">
              DKIM1 {result} {domain}
            </span>
          </p>
        ))}
      </td>
      <td className={`line-clamp-3 wrap-anywhere ${FULL_LINE} ${PLACES.atFault}`}>
        {cells.atFault && <span className="text-muted @3xl:hidden">At fault: </span>}
        {cells.atFault}
      </td>
    </tr>
  );
}
