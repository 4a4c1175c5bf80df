import { Info, type LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';

/** One line under the verdict. */
export function Remark({
  Icon = Info,
  tone = 'text-muted',
  children,
}: {
  Icon?: LucideIcon;
  tone?: string;
  children: ReactNode;
}) {
  return (
    <div className="text-muted flex items-start gap-1.5 text-[13px] leading-5">
      <Icon size={14} className={`mt-[3px] shrink-0 ${tone}`} aria-hidden />
      <div className="min-w-0 wrap-anywhere">{children}</div>
    </div>
  );
}

/** A button that looks like a link, for use inside a sentence. */
export function LinkButton({ onClick, children }: { onClick(): void; children: ReactNode }) {
  return (
    <button type="button" className="link text-left" onClick={onClick}>
      {children}
    </button>
  );
}
