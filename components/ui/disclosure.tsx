import { ChevronRight } from 'lucide-react';
import type { ReactNode } from 'react';

export function Disclosure({ summary, open, children }: { summary: ReactNode; open?: boolean; children: ReactNode }) {
  return (
    <details open={open} className="[&[open]>summary>svg]:rotate-90">
      <summary className="text-muted hover:text-ink flex w-fit list-none items-center gap-1 py-1 font-medium">
        <ChevronRight size={15} className="shrink-0 transition-transform" aria-hidden />
        {summary}
      </summary>
      <div className="pt-1 pb-2">{children}</div>
    </details>
  );
}
