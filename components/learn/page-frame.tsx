import type { ReactNode } from 'react';

export interface SideLink {
  href: string;
  title: string;
  number?: number;
  current?: boolean;
}

/** A page with its list of links beside it. A narrow screen has no room for the list. */
export function PageFrame({ label, links, children }: { label: string; links: SideLink[]; children: ReactNode }) {
  return (
    <div className="mx-auto flex max-w-[82rem] gap-10 px-3 pt-8 pb-16 sm:px-5 lg:pt-12">
      <nav aria-label={label} className="sticky top-8 w-60 shrink-0 self-start max-xl:hidden">
        <p className="eyebrow mb-2 px-2.5">{label}</p>
        <ul className="flex flex-col gap-0.5">
          {links.map(({ href, title, number, current }) => (
            <li key={href}>
              <a
                href={href}
                aria-current={current ? 'page' : undefined}
                className="text-muted hover:text-ink aria-[current]:bg-accent-soft aria-[current]:text-ink flex gap-2.5 rounded-md px-2.5 py-1.5"
              >
                {number && <span className="tabular-nums">{number}</span>}
                {title}
              </a>
            </li>
          ))}
        </ul>
      </nav>
      <main className="mx-auto max-w-5xl min-w-0 flex-1">{children}</main>
    </div>
  );
}

export function PageHeading({ above, title, children }: { above?: ReactNode; title: string; children: ReactNode }) {
  return (
    <header className="mb-7 max-w-2xl">
      {above && <p className="text-muted mb-2">{above}</p>}
      <h1 className="text-3xl font-semibold tracking-tight">{title}</h1>
      <p className="text-muted mt-2 text-lg">{children}</p>
    </header>
  );
}

export const CourseLink = () => (
  <a href="/learn" className="link">
    Learn DKIM2
  </a>
);
