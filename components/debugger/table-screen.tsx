'use client';

import { count } from '@/lib/base/words';
import { KeyNotices } from '../message-table/key-notices';
import { MessageTable } from '../message-table/message-table';
import { Progress } from '../message-table/progress';
import { Disclosure } from '../ui/disclosure';
import { KeptStateProvider } from '../ui/kept-state';
import { DraftSelect } from './draft-select';
import { PasteKeys } from './panels/paste-keys';
import { SettingsPanel } from './panels/settings-panel';
import type { Table } from './state/debugger-state';
import type { DebuggerStore } from './state/use-debugger-store';
import { useSummaries } from './state/use-summaries';

interface Props {
  store: DebuggerStore;
  table: Table;
  /** True while a row is open. The table stays mounted, and so keeps its results and its scroll position. */
  hidden: boolean;
}

/** The screen for several messages. */
export function TableScreen({ store, table: { messages, options, keptState }, hidden }: Props) {
  const { rows, checkAgain } = useSummaries(messages, hidden ? options : store.message.options, store.pastedKeys);
  const open = (id: number) => messages[id] && store.openRow(messages[id]);

  return (
    <KeptStateProvider
      values={keptState}
      onChange={(key, value) => store.dispatch({ type: 'keep-table-state', key, value })}
    >
      <div hidden={hidden} className="mx-auto flex w-full max-w-7xl flex-col gap-3 py-1">
        <div className="flex flex-wrap items-center gap-3">
          <h1 className="text-xl font-semibold">{count(messages.length, 'message')}</h1>
          <Progress rows={rows} />
          <span className="ml-auto">{!hidden && <DraftSelect store={store} />}</span>
        </div>
        <KeyNotices
          rows={rows}
          pasteHint="Paste or drop a file of keys anywhere on this page."
          onCheckAgain={checkAgain}
        />
        {!hidden && (
          <Disclosure summary="Keys and settings for all of them">
            <div className="card grid md:grid-cols-2">
              <div className="p-4">
                <PasteKeys onKeys={(keys) => store.dispatch({ type: 'add-keys', keys })} names={[]} />
              </div>
              <SettingsPanel store={store} />
            </div>
          </Disclosure>
        )}
        <MessageTable rows={rows} onOpen={open} />
      </div>
    </KeptStateProvider>
  );
}
