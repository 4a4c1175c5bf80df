'use client';
import dynamic from 'next/dynamic';

const loading = () => <p className="card text-muted my-8 py-48 text-center text-sm">Loading the figure…</p>;

// A lesson loads only its own figure, and only in the browser: the CSP refuses styles rendered ahead of time.
const FIGURES = {
  why: dynamic(() => import('./why'), { ssr: false, loading }),
  fields: dynamic(() => import('./fields'), { ssr: false, loading }),
  hashes: dynamic(() => import('./hashes'), { ssr: false, loading }),
  recipes: dynamic(() => import('./recipes'), { ssr: false, loading }),
  signatures: dynamic(() => import('./signatures'), { ssr: false, loading }),
  custody: dynamic(() => import('./custody'), { ssr: false, loading }),
  from: dynamic(() => import('./from'), { ssr: false, loading }),
  bounces: dynamic(() => import('./bounces'), { ssr: false, loading }),
  history: dynamic(() => import('./history'), { ssr: false, loading }),
};

export type LessonSlug = keyof typeof FIGURES;

export function LessonFigure({ slug }: { slug: LessonSlug }) {
  const Chosen = FIGURES[slug];
  return <Chosen />;
}
