import { CircleCheck, CircleDashed, CircleX, type LucideIcon, TriangleAlert } from 'lucide-react';
import type { CheckState, Result } from '@/lib/protocol/dkim2/problems';
import { stateWord } from '@/lib/report/check-names';

export type Status = CheckState | Result;

export interface Tone {
  Icon: LucideIcon;
  text: string;
  soft: string;
  border: string;
}

const PASS: Tone = { Icon: CircleCheck, text: 'text-pass', soft: 'bg-pass-soft', border: 'border-pass' };
const FAIL: Tone = { Icon: CircleX, text: 'text-fail', soft: 'bg-fail-soft', border: 'border-fail' };
const WARN: Tone = { Icon: TriangleAlert, text: 'text-warn', soft: 'bg-warn-soft', border: 'border-warn' };
const GREY: Tone = { Icon: CircleDashed, text: 'text-muted', soft: 'bg-sunken', border: 'border-edge' };

export const TONES: Record<Status, Tone> = {
  pass: PASS,
  localpass: PASS,
  fail: FAIL,
  permerror: WARN,
  temperror: WARN,
  unchecked: GREY,
  incomplete: GREY,
  none: GREY,
};

export function StatusIcon({ status, size = 15 }: { status: Status; size?: number }) {
  const { Icon, text } = TONES[status];
  return <Icon size={size} className={`shrink-0 ${text}`} aria-hidden />;
}

/** A status is always shown by a colour, an icon and a word together. */
export function StatusBadge({ status }: { status: Status }) {
  const { text, soft } = TONES[status];
  return (
    <span
      className={`inline-flex shrink-0 items-center gap-1 rounded px-1.5 py-0.5 font-sans text-xs font-medium whitespace-nowrap ${text} ${soft}`}
    >
      <StatusIcon status={status} size={13} />
      {stateWord(status)}
    </span>
  );
}
