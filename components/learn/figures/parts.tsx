'use client';
import { type ReactNode, useState } from 'react';
import { Inspector } from '@/components/debugger/inspector/inspector';
import { Timeline } from '@/components/debugger/timeline/timeline';
import { Dialog } from '@/components/ui/dialog';
import { type Status, StatusBadge, TONES } from '@/components/ui/status';

export function DetailDialog({ children, ...dialog }: { title: string; onClose(): void; children: ReactNode }) {
  return (
    <Dialog {...dialog}>
      <div className="relative flex max-h-[70dvh] flex-col overflow-y-auto rounded-md border">{children}</div>
    </Dialog>
  );
}

/** The debugger's path of hops, wrapped so that no hop is out of sight. */
export const PathCard = ({ onSelect }: { onSelect?(): void }) => (
  <section aria-label="Path" className="card sm:[&_ol]:flex-wrap">
    <Timeline onSelect={onSelect} />
  </section>
);

/** A path on which choosing a check opens its inspector. */
export function Path() {
  const [inspecting, setInspecting] = useState(false);
  return (
    <>
      <PathCard onSelect={() => setInspecting(true)} />
      {inspecting && (
        <DetailDialog title="Inspector" onClose={() => setInspecting(false)}>
          <Inspector />
        </DetailDialog>
      )}
    </>
  );
}

export function Pane({ title, aside, children }: { title: string; aside?: ReactNode; children: ReactNode }) {
  return (
    <div className="card flex min-w-0 flex-col overflow-hidden">
      <div className="flex flex-wrap items-center gap-x-3 gap-y-1 border-b px-3 py-1.5">
        <h3 className="mr-auto font-medium">{title}</h3>
        {aside}
      </div>
      {children}
    </div>
  );
}

export const SideBySide = ({ children }: { children: ReactNode }) => (
  <div className="grid grid-cols-1 gap-3 md:grid-cols-2">{children}</div>
);

/** One of several results that a figure sets beside each other. */
export function ResultCard({ title, status, children }: { title: string; status: Status; children: ReactNode }) {
  return (
    <section
      aria-label={title}
      aria-live="polite"
      className={`card border-y-line border-r-line min-w-0 border-l-4 px-3 py-2.5 ${TONES[status].border}`}
    >
      <h3 className="mb-1 flex items-center gap-2 text-base font-semibold">
        {title} <StatusBadge status={status} />
      </h3>
      <div className="flex flex-col gap-1 wrap-anywhere">{children}</div>
    </section>
  );
}
