import { TriangleAlert } from 'lucide-react';
import type { ReactNode } from 'react';

/** Says what is wrong with something that the user gave. As a `status`, it warns of what has not happened yet. */
export function Alert({ role = 'alert', children }: { role?: 'alert' | 'status'; children: ReactNode }) {
  return (
    <div
      role={role}
      className="bg-warn-soft text-ink border-warn/40 flex items-start gap-2 rounded-md border px-3 py-2"
    >
      <TriangleAlert size={16} className="text-warn mt-0.5 shrink-0" aria-hidden />
      <div className="min-w-0 flex-1 wrap-anywhere">{children}</div>
    </div>
  );
}
