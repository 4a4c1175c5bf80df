'use client';

import { Maximize2, Minimize2 } from 'lucide-react';
import { type ReactNode, useSyncExternalStore } from 'react';
import { Group, Panel, Separator } from 'react-resizable-panels';

const WIDE = '(min-width: 64rem)';

function onWidthChange(notify: () => void): () => void {
  const query = matchMedia(WIDE);
  query.addEventListener('change', notify);
  return () => query.removeEventListener('change', notify);
}

export const useIsWide = (): boolean =>
  useSyncExternalStore(
    onWidthChange,
    () => matchMedia(WIDE).matches,
    () => true,
  );

export type PaneSide = 'left' | 'right';

interface Props extends Record<PaneSide, ReactNode> {
  /** The pane that has the whole width, if one has. */
  maximised: PaneSide | null;
}

const PANE = 'grid h-full grid-cols-1 grid-rows-[minmax(0,1fr)]';

/** Two panes with a handle between them. On a narrow screen they stand one above the other. */
export function SplitPanes({ left, right, maximised }: Props) {
  if (!useIsWide())
    return (
      <div className="grid grid-cols-1 gap-2">
        {left}
        {right}
      </div>
    );
  if (maximised) return <div className={`${PANE} min-h-0 flex-1`}>{maximised === 'left' ? left : right}</div>;
  return (
    <Group className="min-h-72 flex-1">
      <Panel defaultSize="62%" minSize="25%" className={PANE}>
        {left}
      </Panel>
      <Separator
        aria-label="Resize the panes"
        className="hover:before:bg-accent focus-visible:before:bg-accent before:bg-edge flex w-2 items-center justify-center outline-none before:h-10 before:w-1 before:rounded-full"
      />
      <Panel minSize="20%" className={PANE}>
        {right}
      </Panel>
    </Group>
  );
}

export function MaximiseButton({
  name,
  isMaximised,
  onToggle,
}: {
  name: string;
  isMaximised: boolean;
  onToggle(): void;
}) {
  const Icon = isMaximised ? Minimize2 : Maximize2;
  const label = isMaximised ? 'Restore the layout' : `Maximise ${name}`;
  return (
    <button
      type="button"
      aria-label={label}
      title={label}
      onClick={onToggle}
      className="button button-quiet button-small px-1.5 max-lg:hidden"
    >
      <Icon size={14} aria-hidden />
    </button>
  );
}
