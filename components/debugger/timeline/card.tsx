import { ArrowRight } from 'lucide-react';
import type { ReactNode } from 'react';

/** One item of the timeline, with the arrow that leads to it. */
export function TimelineItem({
  hasArrow = true,
  isWide = true,
  children,
}: {
  hasArrow?: boolean;
  isWide?: boolean;
  children: ReactNode;
}) {
  return (
    <li className={`flex max-w-full min-w-0 items-center gap-1 ${isWide ? 'max-sm:w-full' : ''}`}>
      {hasArrow && <ArrowRight size={14} className="text-edge shrink-0 max-sm:hidden" aria-hidden />}
      {children}
    </li>
  );
}

interface CardProps {
  title: string;
  tooltip?: string | undefined;
  /** Stands on the title's line. */
  aside?: ReactNode;
  current?: boolean;
  dashed?: boolean;
  children?: ReactNode;
}

export function Card({ title, tooltip, aside, current, dashed, children }: CardProps) {
  const border = current ? 'border-accent' : 'border-edge/60';
  return (
    <div
      className={`flex min-w-0 flex-1 flex-col justify-center gap-1 self-stretch rounded-md border px-2 py-1 ${border} ${dashed ? 'border-2 border-dashed' : ''}`}
    >
      <div className="flex flex-wrap items-center gap-x-2 gap-y-1">
        <span title={tooltip ?? title} className="max-w-56 truncate font-semibold">
          {title}
        </span>
        {aside}
      </div>
      {children}
    </div>
  );
}

export function ChipRow({ name, children }: { name?: string; children: ReactNode }) {
  return (
    <div className="flex flex-wrap items-center gap-1">
      {name && <span className="text-muted mr-0.5 font-mono text-xs">{name}</span>}
      {children}
    </div>
  );
}
