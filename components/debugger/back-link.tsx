'use client';

import { ArrowLeft } from 'lucide-react';
import { useReportContext } from './state/report-context';
import type { DebuggerStore } from './state/use-debugger-store';

function wayBack(
  { message, options, table, dispatch, setOptions, stepsBack, goBack }: DebuggerStore,
  isRecipe: boolean,
) {
  if (options.returned) {
    const go = () => {
      setOptions({ returned: undefined });
      dispatch({ type: 'set-view', view: {} });
    };
    return { label: 'Back to the bounce', here: 'the returned message', go };
  }
  if (options.attached)
    return {
      label: 'Back to the outer message',
      here: `attached message ${options.attached}`,
      go: () => dispatch({ type: 'close-attached' }),
    };
  if (table) return { label: 'Back to all messages', here: message.source.name, go: goBack };
  return isRecipe && stepsBack ? { label: 'Back to the last message', here: 'a recipe on its own', go: goBack } : null;
}

/** Leads out of a message that was opened from inside something else. */
export function BackLink({ store }: { store: DebuggerStore }) {
  const way = wayBack(store, useReportContext().report.recipe !== null);
  if (!way) return null;
  return (
    <div className="-my-1 flex shrink-0 items-center gap-2">
      <button type="button" className="button button-quiet button-small" onClick={way.go}>
        <ArrowLeft size={14} aria-hidden />
        {way.label}
      </button>
      <span className="wire text-muted">{way.here}</span>
    </div>
  );
}
