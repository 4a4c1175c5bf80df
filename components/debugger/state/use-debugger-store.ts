import { useCallback, useEffect, useReducer, useRef, useState } from 'react';
import { errorText } from '@/lib/base/words';
import type { WorkerClient } from '@/lib/hosts/worker/client';
import { inputOf, type NamedMessage } from '@/lib/hosts/worker/named-message';
import type { AnalyzeOptions } from '@/lib/protocol/options';
import { fetchExample } from '../fetch-example';
import { type DebuggerAction, type DebuggerState, INITIAL_STATE } from './debugger-state';
import { type Editable, editableToBlob, textToEditable } from './editable';
import { filesToActions, inputToActions, type NamedFile } from './input-to-actions';
import { holdsMail, usesUserSettings } from './loaded-message';
import { reduce } from './reducer';
import { hasLink, readAtStart, readLink } from './start-up';
import { forgetPrevious, saveContext, saveInput, saveTable } from './storage';
import { LARGE_JOB_BYTES, useWorker } from './use-analysis';

// An edit that adds more characters than this at once was pasted or dropped, not typed.
const LONGEST_TYPED = 40;

/** Takes an opened link out of the address bar, where it would no longer match the page. */
const dropFragment = () => location.hash && history.replaceState(null, '', location.pathname);

/** Saves the state for a reload. It waits for `restored`, or the empty first state would overwrite what was saved. */
function useSaving({ message, pastedKeys, table }: DebuggerState, restored: boolean): void {
  useEffect(() => void (restored && saveInput(message.input)), [restored, message.input]);
  useEffect(() => void (restored && saveContext(message, pastedKeys)), [restored, message, pastedKeys]);
  useEffect(() => void (restored && saveTable(table?.messages ?? null)), [restored, table?.messages]);
}

/** The debugger's state, and the functions that open input and change settings. */
export function useDebuggerStore(client: WorkerClient) {
  const [state, send] = useReducer(reduce, INITIAL_STATE);
  const [restored, setRestored] = useState(false);
  // While the main worker is busy with a large message, a second one opens new input, so that it need not wait.
  const spare = useWorker(false);
  const opener = state.message.input.size > LARGE_JOB_BYTES ? spare : client;
  const latestInput = useRef(0);
  useSaving(state, restored);

  /** Dispatches the actions once the input has been read, unless newer input was given meanwhile. */
  const dispatchWhenRead = useCallback(async (reading: Promise<DebuggerAction[]>) => {
    const inputNumber = ++latestInput.current;
    const actions = await reading.catch((error: unknown): DebuggerAction[] => [
      { type: 'refuse', error: errorText(error) },
    ]);
    if (latestInput.current === inputNumber) for (const action of actions) send(action);
  }, []);

  useEffect(() => {
    void dispatchWhenRead(readAtStart(client)).then(() => setRestored(true));
    const listening = new AbortController();
    addEventListener('hashchange', () => hasLink() && dispatchWhenRead(readLink(client)), listening);
    addEventListener('popstate', () => send({ type: 'back-to-table' }), listening);
    return () => listening.abort();
  }, [dispatchWhenRead, client]);

  const dispatch = useCallback((action: DebuggerAction) => {
    dropFragment();
    send(action);
  }, []);
  /** Like `dispatch`, and also abandons any input that is still being read. */
  const replaceNow = (action: DebuggerAction) => {
    latestInput.current++;
    dispatch(action);
  };
  const take = (reading: Promise<DebuggerAction[]>) => {
    dropFragment();
    return dispatchWhenRead(reading);
  };
  const { message } = state;
  const strict = usesUserSettings(message.source) ? message.options.strict : undefined;

  async function readFiles(given: NamedFile[] | Promise<NamedFile[]>, mayBeSentCopy: boolean) {
    const files = await given;
    const [first, second] = files;
    const isSingleFile = first && !second && !first.path.includes('/');
    if (!isSingleFile) return filesToActions(opener, files, strict);
    return inputToActions(opener, {
      source: { kind: 'file', name: first.path },
      input: first.file,
      strict,
      mayBeSentCopy,
    });
  }

  async function readExample(id: string, name: string) {
    const input = await fetchExample(id);
    if (!input) throw new Error('The example could not be loaded: the debugger’s server did not answer.');
    return inputToActions(opener, { source: { kind: 'example', name }, input });
  }

  async function readRow(row: NamedMessage) {
    const actions = await inputToActions(opener, {
      source: { kind: 'table', name: row.name },
      input: inputOf(row),
      history: row.history,
      strict,
    });
    // So that the browser's Back returns to the table.
    if (actions[0]?.type === 'open' && !history.state?.row) history.pushState({ row: true }, '');
    return actions;
  }

  /** Takes what was typed into the box. */
  function edit(text: string, { encoding, lineEnd }: Editable) {
    if (!text) return replaceNow({ type: 'empty-box' });
    const editable = { text, encoding, lineEnd };
    const input = editableToBlob(editable);
    const isTyped = text.length - (message.editable?.text.length ?? 0) <= LONGEST_TYPED;
    const fitsBox = textToEditable(text) !== null;
    replaceNow({ type: 'edit', changes: { input, editable: fitsBox ? editable : null } });
    // Until the box holds mail, its text may yet turn out to be a link, a case or keys.
    if (holdsMail(message)) return;
    void take(
      inputToActions(opener, { source: { kind: 'paste' }, input, strict, view: isTyped ? { tab: 'source' } : {} }),
    );
  }

  return {
    ...state,
    /** True once the saved state, and any link in the address, have been opened. */
    restored,
    dispatch,
    edit,
    /** The settings in force. The user's override a link's, and a live check drops the domains that the link trusts. */
    options: {
      ...message.history.link?.options,
      ...(message.liveCheck && { trustNull: undefined }),
      ...message.options,
    },
    setOptions: (options: AnalyzeOptions) => dispatch({ type: 'set-options', options }),
    paste: (text: string) =>
      take(inputToActions(opener, { source: { kind: 'paste' }, input: new Blob([text]), strict })),
    openFiles: (files: NamedFile[] | Promise<NamedFile[]>, { mayBeSentCopy = false } = {}) =>
      take(readFiles(files, mayBeSentCopy)),
    openExample: (id: string, name: string) => take(readExample(id, name)),
    openRow: (row: NamedMessage) => take(readRow(row)),
    backToTable: () => (history.state?.row ? history.back() : dispatch({ type: 'back-to-table' })),
    clear() {
      forgetPrevious();
      replaceNow({ type: 'clear' });
    },
  };
}

export type DebuggerStore = ReturnType<typeof useDebuggerStore>;
