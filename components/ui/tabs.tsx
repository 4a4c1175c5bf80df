'use client';
import { Tabs as Radix } from 'radix-ui';
import type { ReactNode } from 'react';

export interface Tab {
  id: string;
  title: string;
  badge?: ReactNode;
  content: ReactNode;
}

interface Props {
  label: string;
  tabs: (Tab | false)[];
  selected: string | undefined;
  onSelect(id: string): void;
  className?: string;
  /** Controls at the end of the row of tabs. */
  tools?: ReactNode;
}

/** A card of tabs. If the selected tab is not among them, the first is shown. */
export function Tabs({ label, tabs: candidates, selected, onSelect, className = '', tools }: Props) {
  const tabs = candidates.filter((tab) => tab !== false);
  const current = tabs.find(({ id }) => id === selected) ?? tabs[0];
  return (
    <Radix.Root
      value={current?.id}
      onValueChange={onSelect}
      className={`card flex min-w-0 flex-col overflow-hidden ${className}`}
    >
      <div className="flex shrink-0 flex-wrap items-center border-b px-1">
        <Radix.List aria-label={label} className="mr-auto flex min-w-0 overflow-x-auto">
          {tabs.map(({ id, title, badge }) => (
            <Radix.Trigger
              key={id}
              value={id}
              className="text-muted hover:text-ink data-[state=active]:border-accent data-[state=active]:text-ink flex h-9 items-center gap-1.5 border-b-2 border-transparent px-1.5 font-medium max-sm:text-[13px] whitespace-nowrap -outline-offset-2 sm:px-2"
            >
              {title}
              {badge}
            </Radix.Trigger>
          ))}
        </Radix.List>
        {tools}
      </div>
      {tabs.map(({ id, content }) => (
        <Radix.Content
          key={id}
          value={id}
          className="relative min-h-0 flex-1 flex-col overflow-y-auto -outline-offset-2 data-[state=active]:flex"
        >
          {content}
        </Radix.Content>
      ))}
    </Radix.Root>
  );
}
