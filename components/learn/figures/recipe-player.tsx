'use client';
import { ChevronLeft, ChevronRight } from 'lucide-react';
import { useState } from 'react';
import { Value } from '@/components/debugger/inspector/parts';
import { RowLine } from '@/components/debugger/views/row';
import { StatusBadge } from '@/components/ui/status';
import type { Frame, HashSoFar, TracedRow } from '@/lib/lessons/recipe-trace';
import { Pane, SideBySide } from './parts';

const noFolds = () => {};

function RevisionPane({ title, rows }: { title: string; rows: TracedRow[] }) {
  return (
    <Pane title={title}>
      <section aria-label={title} className="wire py-1.5">
        {rows.map((row, index) => (
          <div
            key={index}
            data-highlight={row.touched}
            className="data-[lit=true]:border-accent border-l-2 border-transparent"
          >
            <RowLine row={row} gutter onOpen={noFolds} />
          </div>
        ))}
      </section>
    </Pane>
  );
}

function statusOf({ matches, computed }: HashSoFar) {
  if (computed === null) return 'unchecked';
  return matches ? 'pass' : 'fail';
}

function Hash({ title, hash, isLast }: { title: string; hash: HashSoFar; isLast: boolean }) {
  const { claimed, computed } = hash;
  const status = statusOf(hash);
  return (
    <section aria-label={title} className="min-w-0 rounded-md border px-2.5 py-1.5">
      <h3 className="flex min-h-6 items-center gap-2 font-medium">
        {title}
        {status === 'fail' && !isLast ? (
          <span className="text-muted text-xs font-normal">no match yet</span>
        ) : (
          <StatusBadge status={status} />
        )}
      </h3>
      <Value name="claimed" value={claimed} />
      {computed && <Value name="so far" value={computed} />}
    </section>
  );
}

/** Steps through a recipe, highlighting the lines that each step reads and writes. */
export function RecipePlayer({ frames }: { frames: Frame[] }) {
  const [wanted, setWanted] = useState(0);
  const last = frames.length - 1;
  const position = Math.min(wanted, last);
  const frame = frames[position];
  if (!frame) return null;
  return (
    <>
      <div className="flex flex-wrap items-center gap-2">
        <button
          type="button"
          className="button aria-disabled:opacity-45"
          aria-disabled={position === 0}
          onClick={() => setWanted(Math.max(0, position - 1))}
        >
          <ChevronLeft size={15} aria-hidden />
          Step back
        </button>
        <button
          type="button"
          className="button button-primary aria-disabled:opacity-45"
          aria-disabled={position === last}
          onClick={() => setWanted(Math.min(last, position + 1))}
        >
          Next step
          <ChevronRight size={15} aria-hidden />
        </button>
        <p role="status" aria-label="Step" className="min-w-0 flex-[1_1_20rem] wrap-anywhere max-sm:min-h-10 sm:ml-2">
          <b className="font-semibold">{position ? `Step ${position} of ${last}.` : 'Before the first step.'}</b>{' '}
          {frame.step?.sentence ??
            'These are the hashed fields and the body. Whatever the recipe does not mention stays as it is.'}
        </p>
      </div>
      <SideBySide>
        <RevisionPane title="m=2, as the list sent it" rows={frame.received} />
        <RevisionPane title="m=1, rebuilt so far" rows={frame.rebuilt} />
        <Hash title="Header hash of m=1" hash={frame.header} isLast={position === last} />
        <Hash title="Body hash of m=1" hash={frame.body} isLast={position === last} />
      </SideBySide>
    </>
  );
}
