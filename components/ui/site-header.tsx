import type { ReactNode } from 'react';
import { ThemeToggle } from './theme-toggle';

const PAGES = { Debug: '/', Lab: '/lab', Learn: '/learn', Inbox: '/inbox', Mailbox: '/mailbox' };

/** Its links are plain anchors: Next's would prefetch the other pages into the debugger's first load. */
export function SiteHeader({ current, children }: { current?: keyof typeof PAGES; children?: ReactNode }) {
  return (
    <header className="bg-panel border-b">
      <div className="mx-auto flex max-w-[1600px] flex-wrap items-center gap-x-2 px-3 sm:gap-x-4 sm:px-5">
        <a href="/" className="flex h-12 items-center gap-2 text-[15px] font-semibold tracking-tight">
          <span className="size-6 bg-[url(/icon.svg)] bg-contain" />
          DKIM2 Debugger
        </a>
        <nav aria-label="Site" className="flex max-sm:mb-1.5">
          {Object.entries(PAGES).map(([name, href]) => (
            <a
              key={name}
              href={href}
              aria-current={name === current ? 'page' : undefined}
              className="text-muted hover:text-ink aria-[current]:bg-sunken aria-[current]:text-ink rounded-md px-1.5 py-1.5 font-medium sm:px-2.5"
            >
              {name}
            </a>
          ))}
        </nav>
        <div className="flex items-center gap-1.5 max-md:order-last max-md:w-full max-md:pb-2 max-md:empty:hidden md:ml-auto">
          {children}
        </div>
        <div className="max-md:ml-auto max-sm:mb-1.5 md:-ml-2">
          <ThemeToggle />
        </div>
      </div>
    </header>
  );
}
