// Loads the screens that show results. The start screen does not need them, so the page does not wait for them.
import dynamic from 'next/dynamic';
import { useEffect, useState } from 'react';

export type Results = typeof import('../results');

const drawsNothing = () => null;
let announce: (results: Results | 'failed') => void = () => {};
const loading = new Promise<Results | 'failed'>((resolve) => {
  announce = resolve;
});

/**
 * Draws nothing, and loads the result screens. Unlike a plain `import()`, it makes Next name their file in the HTML,
 * so that the browser fetches it together with the page.
 */
export const LoadResults = dynamic(
  () => import('../results').then(announce, () => announce('failed')).then(() => drawsNothing),
  { loading: drawsNothing },
);

/** Null while they are loading. `LoadResults` must be on the page. */
export function useResults(): Results | null | 'failed' {
  const [loaded, setLoaded] = useState<Results | null | 'failed'>(null);
  useEffect(() => void loading.then(setLoaded), []);
  return loaded;
}
