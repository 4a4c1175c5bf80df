import type { ReactNode } from 'react';

export function Entries({ title, children }: { title?: string; children: ReactNode }) {
  return (
    <>
      {title && <h3 className="mt-6 text-base font-semibold">{title}</h3>}
      <dl className="card mt-3 overflow-hidden">{children}</dl>
    </>
  );
}

interface Props {
  id: string;
  term: ReactNode;
  /** The term is a whole string rather than a name. */
  wide?: boolean;
  /** Stands under the term. */
  variants?: ReactNode;
  children: ReactNode;
}

/** One term and its meaning. The term links to itself, and is lit when a link leads to it. */
export function Entry({ id, term, wide, variants, children }: Props) {
  const columns = wide ? 'md:grid-cols-2' : 'md:grid-cols-[14rem_minmax(0,1fr)]';
  return (
    <div
      id={id}
      className={`target:bg-accent-soft grid scroll-mt-24 grid-cols-1 gap-x-6 gap-y-1 px-3 py-2.5 leading-6 not-first:border-t sm:px-4 ${columns}`}
    >
      <dt>
        <a href={`#${id}`} className="hover:underline">
          {term}
        </a>
        {variants}
      </dt>
      <dd className="min-w-0">{children}</dd>
    </div>
  );
}

export const Footnote = ({ children }: { children: ReactNode }) => (
  <p className="text-muted text-xs leading-5 wrap-anywhere">{children}</p>
);
