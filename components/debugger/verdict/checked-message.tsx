'use client';

import { useReportContext } from '../state/report-context';

/** Names the message that the verdict is about, so that nobody takes it for another one's. */
export function CheckedMessage() {
  const { checkedMessage } = useReportContext().report;
  const fields = Object.entries({
    From: checkedMessage?.from,
    Subject: checkedMessage?.subject,
    Date: checkedMessage?.date,
  }).filter(([, value]) => value);
  if (!fields.length) return null;
  return (
    <dl aria-label="Checked message" className="flex flex-wrap gap-x-4 text-[13px] leading-5">
      {fields.map(([name, value]) => (
        <div key={name} className="flex min-w-0 gap-1.5">
          <dt className="text-muted">{name}</dt>
          {/* From is never cut short: a long display name could push its address out of sight. */}
          <dd title={value ?? undefined} className={name === 'From' ? 'wrap-anywhere' : 'max-w-xl truncate'}>
            <bdi>{value}</bdi>
          </dd>
        </div>
      ))}
    </dl>
  );
}
