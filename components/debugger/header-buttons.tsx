'use client';
import { ChevronDown, Share2, Trash2 } from 'lucide-react';
import { DropdownMenu } from 'radix-ui';
import { useState } from 'react';
import type { WorkerClient } from '@/lib/hosts/worker/client';
import type { Result } from '@/lib/protocol/dkim2/problems';
import { FileButton } from '../ui/file-button';
import { StatusIcon } from '../ui/status';
import examples from './examples.json';
import { ShareDialog } from './share-dialog';
import { namedFiles } from './state/dropped-files';
import { ReportProvider } from './state/report-context';
import type { JobAnalysis } from './state/use-analysis';
import type { DebuggerStore } from './state/use-debugger-store';

function ExamplesMenu({ onOpen }: { onOpen(id: string, title: string): void }) {
  return (
    <DropdownMenu.Root modal={false}>
      <DropdownMenu.Trigger className="button button-quiet">
        Examples
        <ChevronDown size={15} aria-hidden />
      </DropdownMenu.Trigger>
      <DropdownMenu.Content align="end" sideOffset={4} collisionPadding={8} className="card z-20 p-1 shadow-xl">
        {examples.map(({ id, title, result }) => (
          <DropdownMenu.Item
            key={id}
            onSelect={() => onOpen(id, title)}
            className="data-highlighted:bg-accent-soft flex cursor-pointer items-center gap-2 rounded px-2 py-1.5 outline-none"
          >
            <StatusIcon status={result as Result} />
            {title}
          </DropdownMenu.Item>
        ))}
      </DropdownMenu.Content>
    </DropdownMenu.Root>
  );
}

/** The buttons in the site's header while a message or a table is open. */
export function HeaderButtons({
  store,
  client,
  analysis,
}: {
  store: DebuggerStore;
  client: WorkerClient;
  analysis: JobAnalysis | null;
}) {
  // Holds the message's id, so that the dialog closes when another message is opened.
  const [sharedId, setSharedId] = useState<number | null>(null);
  return (
    <>
      <ExamplesMenu onOpen={store.openExample} />
      <FileButton multiple className="button button-quiet" onFiles={(files) => store.openFiles(namedFiles(files))}>
        Open
      </FileButton>
      <button type="button" className="button button-quiet" onClick={store.clear}>
        <Trash2 size={15} aria-hidden />
        Clear
      </button>
      <button
        type="button"
        className="button button-primary max-md:ml-auto"
        disabled={analysis?.stage !== 'done'}
        onClick={() => setSharedId(store.message.id)}
      >
        <Share2 size={15} aria-hidden />
        Share
      </button>
      {sharedId === store.message.id && analysis && (
        <ReportProvider
          client={client}
          analysis={analysis}
          view={store.message.view}
          onView={(view) => store.dispatch({ type: 'set-view', view })}
        >
          <ShareDialog onClose={() => setSharedId(null)} />
        </ReportProvider>
      )}
    </>
  );
}
