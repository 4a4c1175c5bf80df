'use client';
import { SourceBox } from '../source-box';
import { LARGEST_KEPT } from '../state/storage';
import type { DebuggerStore } from '../state/use-debugger-store';
import { RowsView } from './rows-view';
import { Toolbar } from './toolbar';

export function SourceTab({ store }: { store: DebuggerStore }) {
  const { editable, input, source } = store.message;
  const tooLarge = `Too large to edit here${input.size > LARGEST_KEPT ? ', or to be kept across a reload' : ''}.`;
  const editing =
    editable?.encoding === 'octets'
      ? 'It is not UTF-8, so each octet is shown as one character. Edits keep them.'
      : 'Edit it, and the result follows.';
  return (
    <>
      <Toolbar>
        <span className="font-medium wrap-anywhere">{source.name ?? 'Your input'}</span>
        <span className="text-muted">{editable ? editing : tooLarge}</span>
      </Toolbar>
      {editable ? (
        <SourceBox store={store} className="min-h-72 w-full flex-1 resize-none p-3 -outline-offset-2 lg:min-h-0" />
      ) : (
        <RowsView spec={{ kind: 'input' }} label="Input" />
      )}
    </>
  );
}
