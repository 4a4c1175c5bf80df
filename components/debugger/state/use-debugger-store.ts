import { useCallback, useEffect, useEffectEvent, useRef } from 'react';
import type { WorkerClient } from '@/lib/hosts/worker/client';
import { inputOf, type NamedMessage } from '@/lib/hosts/worker/named-message';
import type { AnalyzeOptions } from '@/lib/protocol/options';
import { useDocument } from '../../documents/use-document';
import { fetchExample } from '../fetch-example';
import { type DebuggerAction, type DebuggerState, INITIAL_STATE } from './debugger-state';
import { namedFiles } from './dropped-files';
import { type Editable, editableToBlob, textToEditable } from './editable';
import { afterReturn, asNextEntry, needsNewEntry } from './history-steps';
import { asSentCopy, filesToActions, inputToActions, type NamedFile } from './input-to-actions';
import { holdsMail, usesUserSettings } from './loaded-message';
import { reportMailboxKeys } from './mailbox-keys';
import { reduce } from './reducer';
import { stateToValues, valuesToState } from './saved-state';
import { errorToActions, startState } from './start-up';
import { LARGE_JOB_BYTES, useWorker } from './use-analysis';

// An edit that adds more characters than this at once was pasted or dropped, not typed.
const LONGEST_TYPED = 40;

/** The debugger's state, and the functions that open input and change settings. */
export function useDebuggerStore(client: WorkerClient) {
  // While the main worker is busy with a large message, a second one opens new input, so that it need not wait.
  const spare = useWorker(false);
  const opener = useRef(client);
  const { doc, documents, ...shown } = useDocument<DebuggerState>({
    page: 'debugger',
    initial: INITIAL_STATE,
    toValues: stateToValues,
    fromValues: valuesToState,
    start: (loadLast) => startState(opener.current, loadLast),
    afterReturn,
  });
  const { message, pastedKeys, keysChannel, stepsBack } = doc;
  const isLarge = message.input.size > LARGE_JOB_BYTES;
  useEffect(() => {
    opener.current = isLarge ? spare : client;
  }, [isLarge, spare, client]);
  useEffect(() => {
    if (keysChannel) reportMailboxKeys({ keys: pastedKeys, channel: keysChannel });
  }, [pastedKeys, keysChannel]);

  /** What the text in the box turns out to be stays in the entry in which it `isTyped`. */
  const apply = useCallback(
    (actions: DebuggerAction[], isTyped = false) =>
      documents.whenReady((before) => {
        const after = actions.reduce(reduce, before);
        if (!isTyped && needsNewEntry(before, after)) documents.push(asNextEntry(before, after));
        else documents.replace(after);
      }),
    [documents],
  );
  const dispatch = useCallback((action: DebuggerAction) => apply([action]), [apply]);

  const latestInput = useRef(0);
  /** Like `dispatch`, and also abandons any input that is still being read. */
  const replaceNow = (action: DebuggerAction) => {
    latestInput.current++;
    dispatch(action);
  };
  /** Applies the actions once the input has been read, unless newer input, Back or Forward came meanwhile. */
  async function take(reading: Promise<DebuggerAction[]>, isTyped = false) {
    const [inputNumber, { visit }] = [++latestInput.current, documents.shown];
    const actions = await reading.catch(errorToActions);
    if (latestInput.current === inputNumber && documents.shown.visit === visit) apply(actions, isTyped);
  }
  const strict = usesUserSettings(message.source) ? message.options.strict : undefined;
  const read = (given: Omit<Parameters<typeof inputToActions>[1], 'strict'>) =>
    inputToActions(opener.current, { ...given, strict });

  async function readFiles(given: NamedFile[] | Promise<NamedFile[]>, mayBeSentCopy: boolean) {
    const files = await given;
    const [first, second] = files;
    const isSingleFile = first && !second && !first.path.includes('/');
    if (!isSingleFile) return filesToActions(opener.current, files, strict);
    const actions = await read({ source: { kind: 'file', name: first.path }, input: first.file });
    return (mayBeSentCopy && (await asSentCopy(opener.current, actions, message))) || actions;
  }

  async function readExample(id: string, name: string) {
    const input = await fetchExample(id);
    if (!input) throw new Error('The example could not be loaded: the debugger’s server did not answer.');
    return inputToActions(opener.current, { source: { kind: 'example', name }, input });
  }

  /** Takes what was typed into the box. */
  function edit(text: string, { encoding, lineEnd }: Editable) {
    if (!text) return replaceNow({ type: 'empty-box' });
    const editable = { text, encoding, lineEnd };
    const input = editableToBlob(editable);
    const isKeystroke = text.length - (message.editable?.text.length ?? 0) <= LONGEST_TYPED;
    const fitsBox = textToEditable(text) !== null;
    replaceNow({ type: 'edit', changes: { input, editable: fitsBox ? editable : null } });
    // Until the box holds mail, its text may yet turn out to be a link, a case or keys.
    if (holdsMail(message)) return;
    void take(read({ source: { kind: 'paste' }, input, view: isKeystroke ? { tab: 'source' } : {} }), true);
  }

  const paste = (text: string) => take(read({ source: { kind: 'paste' }, input: new Blob([text]) }));
  const openFiles = (files: NamedFile[] | Promise<NamedFile[]>, { mayBeSentCopy = false } = {}) =>
    take(readFiles(files, mayBeSentCopy));
  const takeEarlyInput = useEffectEvent(() => {
    const { text = '', files = [] } = globalThis.takeEarlyInput?.() ?? {};
    if (text) void paste(text);
    else if (files.length) void openFiles(namedFiles(files));
  });
  useEffect(() => takeEarlyInput(), []);

  return {
    ...doc,
    ...shown,
    dispatch,
    edit,
    paste,
    openFiles,
    /** The settings in force. The user's override a link's, and a live check drops the domains that the link trusts. */
    options: {
      ...message.history.link?.options,
      ...(message.liveCheck && { trustNull: undefined }),
      ...message.options,
    },
    setOptions: (options: AnalyzeOptions) => dispatch({ type: 'set-options', options }),
    openExample: (id: string, name: string) => take(readExample(id, name)),
    openRow: (row: NamedMessage) =>
      take(read({ source: { kind: 'table', name: row.name }, input: inputOf(row), history: row.history })),
    /** Returns to the table of an open row, or else to the last message. */
    goBack: () => (stepsBack ? history.go(-stepsBack) : dispatch({ type: 'back-to-table' })),
    clear() {
      documents.forgetSaved();
      replaceNow({ type: 'clear' });
    },
  };
}

export type DebuggerStore = ReturnType<typeof useDebuggerStore>;
