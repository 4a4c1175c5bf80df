'use client';
import { SourceBox } from '../source-box';
import type { DebuggerStore } from '../state/use-debugger-store';
import { RowsView } from './rows-view';
import { Toolbar } from './toolbar';

export function SourceTab({ store }: { store: DebuggerStore }) {
  const { editable, source } = store.message;
  const editing =
    editable?.encoding === 'octets'
      ? 'It is not UTF-8, so each octet is shown as one character. Edits keep them.'
      : 'Edit it, and the result follows.';
  return (
    <>
      <Toolbar>
        <span className="font-medium wrap-anywhere">{source.name ?? 'Your input'}</span>
        <span className="text-muted">{editable ? editing : 'Too large to edit here.'}</span>
      </Toolbar>
      {editable ? (
        <SourceBox store={store} className="min-h-72 w-full flex-1 resize-none p-3 -outline-offset-2 lg:min-h-0" />
      ) : (
        <RowsView spec={{ kind: 'input' }} label="Input" />
      )}
    </>
  );
}
