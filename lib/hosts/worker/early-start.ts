// The debugger's page starts its worker from an inline script, so that the worker loads while React does.

const CHECKER_WORKER_URL = process.env.CHECKER_WORKER_URL ?? '';

// A longer link would keep the worker busy for longer than the head start is worth.
const LONGEST_EARLY_LINK = 50_000;

declare global {
  var earlyWorker: Worker | undefined;
  /** What was pasted or dropped before React listened. Reading it ends the listening. */
  var takeEarlyInput: (() => { text: string; files: File[] } | undefined) | undefined;
}

/**
 * The inline script. It starts the worker, and holds any paste or drop that comes before React has loaded.
 * It hides the start screen if there is something to open, and warms the worker up with any link in the address.
 * It is not a module, since that would run only after the first layout.
 */
export const START_EARLY = `{
const worker = self.earlyWorker = new Worker('${CHECKER_WORKER_URL}', { type: 'module' });
worker.onerror = () => { self.earlyWorker = undefined; };
const listening = new AbortController();
let input;
for (const type of ['paste', 'drop', 'dragover']) addEventListener(type, (event) => {
  const data = event.clipboardData ?? event.dataTransfer;
  event.preventDefault();
  if (type !== 'dragover') input = { text: data.getData('text/plain'), files: [...data.files] };
}, listening);
self.takeEarlyInput = () => { listening.abort(); return input; };
const hasLink = /^#v\\d/.test(location.hash);
if (hasLink || history.state?.dkim2?.isEmpty === false) document.documentElement.dataset.opening = '';
if (hasLink && location.hash.length < ${LONGEST_EARLY_LINK}) worker.postMessage({ id: 0, method: 'warmUp', args: [location.href] });
}`;

/** The first caller gets the worker that the inline script started. Later callers get a new one. */
export function takeWorker(): Worker {
  const worker = globalThis.earlyWorker ?? new Worker(CHECKER_WORKER_URL, { type: 'module' });
  globalThis.earlyWorker = undefined;
  return worker;
}
