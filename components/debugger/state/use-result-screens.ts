// Loads the screens that show results. The start screen does not need them, so the page does not wait for them.
import dynamic from 'next/dynamic';
import { useEffect, useState } from 'react';

export type ResultScreens = typeof import('../result-screens');

const drawsNothing = () => null;
let announce: (results: ResultScreens | 'failed') => void = () => {};
const loading = new Promise<ResultScreens | 'failed'>((resolve) => {
  announce = resolve;
});

/**
 * Draws nothing, and loads the result screens. Unlike a plain `import()`, it makes Next name their file in the HTML,
 * so that the browser fetches it together with the page.
 */
export const LoadResultScreens = dynamic(
  () => import('../result-screens').then(announce, () => announce('failed')).then(() => drawsNothing),
  { loading: drawsNothing },
);

/** Null while they are loading. `LoadResultScreens` must be on the page. */
export function useResultScreens(): ResultScreens | null | 'failed' {
  const [loaded, setLoaded] = useState<ResultScreens | null | 'failed'>(null);
  useEffect(() => void loading.then(setLoaded), []);
  return loaded;
}
