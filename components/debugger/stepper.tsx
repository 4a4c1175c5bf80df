'use client';
import { ChevronLeft, ChevronRight } from 'lucide-react';
import { useEffect, useEffectEvent } from 'react';
import { useInspection } from './state/inspection';
import { isTextEntry } from './state/use-page-input';

const MOST_BUTTONS = 8;
const STEPS: Record<string, number> = { ArrowLeft: -1, ArrowRight: 1 };

/** Widgets that give the arrow keys a meaning of their own. */
const ownsArrows = (target: EventTarget | null): boolean =>
  isTextEntry(target) ||
  (target instanceof Element &&
    target.closest('[role=tablist], [role=menu], [role=radiogroup], [type=range], dialog') !== null);

/** Steps through the revisions, by click or by the left and right arrow keys. */
export function Stepper() {
  const { report, revision, check, select } = useInspection();
  const numbers = report.revisions.map(({ m }) => m);
  const position = numbers.indexOf(revision ?? 0);
  const goTo = (index: number) => {
    const m = numbers[index];
    if (m !== undefined)
      select({ check: `m${Math.max(m, 1)}.${check?.endsWith('.body') ? 'body' : 'header'}`, revision: m });
  };

  const onKeyDown = useEffectEvent((event: KeyboardEvent) => {
    const step = STEPS[event.key];
    if (!step || event.altKey || event.ctrlKey || event.metaKey || event.shiftKey || ownsArrows(event.target)) return;
    event.preventDefault();
    goTo(position + step);
  });
  useEffect(() => {
    addEventListener('keydown', onKeyDown);
    return () => removeEventListener('keydown', onKeyDown);
  }, []);

  return (
    <nav aria-label="Revisions" className="flex items-center gap-2 border-t px-2.5 py-1.5">
      <button
        type="button"
        className="button button-small aria-disabled:opacity-45"
        aria-disabled={position <= 0}
        onClick={() => goTo(position - 1)}
      >
        <ChevronLeft size={14} aria-hidden />
        Older
      </button>
      {numbers.length > MOST_BUTTONS ? (
        <input
          type="range"
          aria-label="Revision"
          aria-valuetext={`m=${revision}`}
          className="accent-accent min-w-0 flex-1 sm:max-w-md"
          max={numbers.length - 1}
          value={position}
          onChange={({ target }) => goTo(target.valueAsNumber)}
        />
      ) : (
        <div className="flex min-w-0 items-center overflow-x-auto p-0.5 max-sm:flex-1 max-sm:justify-center-safe">
          {numbers.map((m, index) => (
            <span
              key={m}
              className="not-first:before:bg-edge flex items-center not-first:before:h-px not-first:before:w-2 sm:not-first:before:w-8"
            >
              <button
                type="button"
                aria-current={m === revision ? 'step' : undefined}
                onClick={() => goTo(index)}
                className="aria-[current]:bg-accent aria-[current]:text-on-accent aria-[current]:border-accent hover:border-accent h-6 rounded-full border px-2.5 font-mono text-xs"
              >
                m={m}
              </button>
            </span>
          ))}
        </div>
      )}
      <button
        type="button"
        className="button button-small aria-disabled:opacity-45"
        aria-disabled={position >= numbers.length - 1}
        onClick={() => goTo(position + 1)}
      >
        Newer
        <ChevronRight size={14} aria-hidden />
      </button>
      <span className="text-muted ml-auto text-xs max-md:hidden">← and → step through the revisions</span>
    </nav>
  );
}
