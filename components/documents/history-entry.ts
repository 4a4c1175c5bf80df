// Ties documents to the entries of the browser's history. An entry holds only a number, never any of the work.

export interface HistoryEntry {
  order: number;
  /** An empty document is not saved. This tells it from one that was lost. */
  isEmpty: boolean;
}

/** Null on an entry that the browser has just made. */
export const currentEntry = (): HistoryEntry | null => history.state?.dkim2 ?? null;

// Next wraps `history.pushState` to run its router, which then writes the address back some time later. These entries
// are all one route, so the router is left out, here and in `onTraverse`.

export function replaceEntry(entry: HistoryEntry): void {
  History.prototype.replaceState.call(history, { ...history.state, dkim2: entry }, '');
}

export function dropFragment(): void {
  if (location.hash) History.prototype.replaceState.call(history, history.state, '', location.pathname);
}

export function pushEntry(entry: HistoryEntry): void {
  History.prototype.pushState.call(history, { ...history.state, dkim2: entry }, '', location.pathname);
}

/** Calls `listener` after Back, Forward, or a new fragment in the address bar. */
export function onTraverse(listener: () => void, signal: AbortSignal): void {
  const onPopState = (event: Event) => {
    event.stopImmediatePropagation();
    listener();
  };
  addEventListener('popstate', onPopState, { capture: true, signal });
  // The browser may have kept the whole page while another was shown.
  addEventListener('pageshow', ({ persisted }) => persisted && listener(), { signal });
}
