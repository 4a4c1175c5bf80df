import { useEffect, useEffectEvent } from 'react';

// Safari has no `requestIdleCallback`.
const whenIdle = (task: () => void) =>
  'requestIdleCallback' in window ? requestIdleCallback(task, { timeout: 1000 }) : setTimeout(task, 50);

/** Runs `task` when the browser is next idle after `isReady` has become true. */
export function useWhenIdle(isReady: boolean, task: () => unknown): void {
  const run = useEffectEvent(task);
  useEffect(() => {
    let isWanted = isReady;
    if (isReady) whenIdle(() => isWanted && run());
    return () => {
      isWanted = false;
    };
  }, [isReady]);
}

/** Browsers allow a service worker only over HTTPS and on loopback. Without one, the page needs its server. */
export function registerServiceWorker(): void {
  if (process.env.NODE_ENV === 'production') navigator.serviceWorker?.register('/service-worker.js').catch(() => {});
}
