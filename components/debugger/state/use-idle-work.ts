import { useEffect, useEffectEvent } from 'react';

// Safari has no `requestIdleCallback`.
const whenIdle = (work: () => void) =>
  'requestIdleCallback' in window ? requestIdleCallback(work, { timeout: 1000 }) : setTimeout(work, 50);

/** Runs `work` when the browser is next idle after `isReady` has become true. */
export function useIdleWork(isReady: boolean, work: () => unknown): void {
  const run = useEffectEvent(work);
  useEffect(() => {
    let isWanted = isReady;
    if (isReady) whenIdle(() => isWanted && run());
    return () => {
      isWanted = false;
    };
  }, [isReady]);
}

/** Browsers allow a service worker only over HTTPS and on loopback. Without one, the page needs its server. */
export function keepForOfflineUse(): void {
  if (process.env.NODE_ENV === 'production') navigator.serviceWorker?.register('/service-worker.js').catch(() => {});
}
