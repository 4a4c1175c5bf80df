'use client';
import { ChevronLeft, ChevronRight } from 'lucide-react';
import { useEffect, useEffectEvent } from 'react';
import type { Report } from '@/lib/report/schema';
import { useReportContext } from './state/report-context';
import { isTextEntry } from './state/use-page-input';

const MOST_BUTTONS = 5;
const STEPS: Record<string, number> = { ArrowLeft: -1, ArrowRight: 1 };

/** Widgets that give the arrow keys a meaning of their own. */
const ownsArrows = (target: EventTarget | null): boolean =>
  isTextEntry(target) ||
  (target instanceof Element &&
    target.closest('[role=tablist], [role=menu], [role=radiogroup], [type=range], [role=separator], dialog') !== null);

interface Step {
  label: string;
  m: number;
  /** Its index in the report, for a change that no hop signed. */
  unsigned?: number;
}

/** Each revision, followed by what an unsigned hop then did to it. */
function stepsOf({ revisions, unsignedChanges }: Report): Step[] {
  const unsignedSteps = unsignedChanges.map(({ m }, unsigned) => ({
    label: 'unsigned',
    m: m ?? revisions.at(-1)?.m ?? 0,
    unsigned,
  }));
  return [...revisions.map(({ m }) => ({ label: `m=${m}`, m })), ...unsignedSteps].sort((a, b) => a.m - b.m);
}

/** Steps through the revisions, by click or by the left and right arrow keys. */
export function Stepper({ className = 'border-t px-2.5 py-1.5' }: { className?: string }) {
  const { report, revision, unsigned, check, select } = useReportContext();
  const steps = stepsOf(report);
  const position = steps.findIndex((step) => (unsigned === null ? step.m === revision : step.unsigned === unsigned));
  const goTo = (index: number) => {
    const step = steps[index];
    if (!step) return;
    if (step.unsigned !== undefined) return select({ unsigned: step.unsigned, tab: 'changes' });
    select({ check: `m${Math.max(step.m, 1)}.${check?.endsWith('.body') ? 'body' : 'header'}`, revision: step.m });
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

  if (steps.length < 2) return null;
  return (
    <nav
      aria-label="Revisions"
      title="← and → step through the revisions"
      className={`flex min-w-0 items-center gap-1.5 ${className}`}
    >
      <button
        type="button"
        className="button button-small aria-disabled:opacity-45"
        aria-disabled={position <= 0}
        onClick={() => goTo(position - 1)}
      >
        <ChevronLeft size={14} aria-hidden />
        Older
      </button>
      {steps.length > MOST_BUTTONS ? (
        <input
          type="range"
          aria-label="Revision"
          aria-valuetext={steps[position]?.label}
          className="accent-accent min-w-0 flex-1 sm:max-w-md"
          max={steps.length - 1}
          value={position}
          onChange={({ target }) => goTo(target.valueAsNumber)}
        />
      ) : (
        <div className="flex min-w-0 items-center overflow-x-auto p-0.5 max-sm:flex-1 max-sm:justify-center-safe">
          {steps.map((step, index) => (
            <span
              key={index}
              className="not-first:before:bg-edge flex items-center not-first:before:h-px not-first:before:w-2"
            >
              <button
                type="button"
                aria-current={index === position ? 'step' : undefined}
                onClick={() => goTo(index)}
                className={`aria-[current]:bg-accent aria-[current]:text-on-accent aria-[current]:border-accent hover:border-accent h-6 rounded-full border px-2 font-mono text-xs ${step.unsigned === undefined ? '' : 'border-edge border-dashed'}`}
              >
                {step.label}
              </button>
            </span>
          ))}
        </div>
      )}
      <button
        type="button"
        className="button button-small aria-disabled:opacity-45"
        aria-disabled={position >= steps.length - 1}
        onClick={() => goTo(position + 1)}
      >
        Newer
        <ChevronRight size={14} aria-hidden />
      </button>
    </nav>
  );
}
