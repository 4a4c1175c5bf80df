import type { ComponentProps, ReactNode } from 'react';
import { SiteHeader } from './site-header';

interface Props {
  title: NonNullable<ComponentProps<typeof SiteHeader>['current']>;
  introduction: string;
  /** A Tailwind class. */
  maxWidth: string;
  children: ReactNode;
}

/** A page of one column, under the site's header and its own title. */
export function TitledPage({ title, introduction, maxWidth, children }: Props) {
  return (
    <>
      <SiteHeader current={title} />
      <main className={`mx-auto flex flex-col gap-3 px-3 py-5 sm:px-5 ${maxWidth}`}>
        <div>
          <h1 className="text-xl font-semibold">{title}</h1>
          <p className="text-muted mt-1">{introduction}</p>
        </div>
        {children}
      </main>
    </>
  );
}
