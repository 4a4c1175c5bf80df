'use client';

import { useMemo } from 'react';
import { count } from '@/lib/base/words';
import { MessageTable } from '../message-table/message-table';
import { Disclosure } from '../ui/disclosure';
import { DraftSelect } from './draft-select';
import { PasteKeys } from './panels/paste-keys';
import { SettingsPanel } from './panels/settings-panel';
import type { DebuggerStore } from './state/use-debugger-store';
import { useSummaries } from './state/use-summaries';

interface Props {
  store: DebuggerStore;
  table: NonNullable<DebuggerStore['table']>;
  /** True while a row is open. The table stays mounted, and so keeps its results and its scroll position. */
  hidden: boolean;
}

/** The screen for several messages. */
export function TableScreen({ store, table: { messages, options }, hidden }: Props) {
  const summaries = useSummaries(messages, hidden ? options : store.message.options, store.pastedKeys);
  const rows = useMemo(
    () => messages.map(({ name }, id) => ({ id, name, summary: summaries[id] ?? null })),
    [messages, summaries],
  );
  const passes = summaries.filter(({ result }) => result === 'pass' || result === 'localpass');
  const withWarnings = passes.filter(({ warnings }) => warnings.length).length;
  const open = (id: number) => messages[id] && store.openRow(messages[id]);

  return (
    <div hidden={hidden} className="mx-auto flex w-full max-w-7xl flex-col gap-3 py-1">
      <div className="flex flex-wrap items-center gap-3">
        <h1 className="text-xl font-semibold">{count(messages.length, 'message')}</h1>
        <p role="status" aria-label="Progress" className="text-muted">
          {summaries.length} of {messages.length} checked, {passes.length} passed
          {withWarnings > 0 && ` (${withWarnings} with a warning)`}
        </p>
        {summaries.length < messages.length && (
          <progress
            aria-label="Messages checked"
            className="accent-accent"
            value={summaries.length}
            max={messages.length}
          />
        )}
        <span className="ml-auto">{!hidden && <DraftSelect store={store} />}</span>
      </div>
      {summaries.some(({ lacksKeys }) => lacksKeys) && (
        <p className="text-muted">Some keys are not in DNS. Paste or drop a file of keys anywhere on this page.</p>
      )}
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
  );
}
