// Asks the worker what some input is (a message, several, keys or none of these), and turns that into actions.

import type { WorkerClient } from '@/lib/hosts/worker/client';
import { inputOf, type NamedMessage, wholeFile } from '@/lib/hosts/worker/named-message';
import { isBookkeeping, isNamedAsMail } from '@/lib/intake/folders';
import { type History, NO_HISTORY } from '@/lib/intake/history';
import { isCopyOf } from '@/lib/intake/is-copy';
import type { DebuggerAction, NewMessage } from './debugger-state';
import { blobToEditable } from './editable';
import type { LoadedMessage, MessageSource } from './loaded-message';
import { nextTask } from './next-task';

export interface NamedFile {
  /** With its folders, if it came in one. */
  path: string;
  file: Blob;
}

interface GivenInput {
  source: MessageSource;
  input: Blob;
  history?: History;
  view?: LoadedMessage['view'];
  strict?: boolean | undefined;
}

/** Input that holds a link or a case file counts as a link, even if it was pasted. Examples and rows keep their source. */
function withLink(message: NewMessage, history: History): NewMessage {
  const { link } = history;
  const { source } = message;
  if (!link) return { ...message, history };
  if (source.kind === 'example')
    return { ...message, view: link.view, history: { ...history, link: { ...link, origin: 'example' } } };
  return {
    ...message,
    history,
    view: link.view,
    source: source.kind === 'table' ? source : { kind: 'link', name: source.name },
  };
}

/** Receiving thousands of messages takes a while, and so does drawing their table. */
async function openTable(messages: NamedMessage[]): Promise<DebuggerAction> {
  await nextTask();
  return { type: 'open-table', messages };
}

export async function inputToActions(opener: WorkerClient, given: GivenInput): Promise<DebuggerAction[]> {
  const { source, input, view = {} } = given;
  const opened = await opener.call(
    'open',
    { name: source.name ?? 'message', input, history: given.history },
    given.strict,
  );
  if (opened.kind === 'keys') return [{ type: 'add-keys', keys: opened.keys, announce: true }];
  if (opened.kind === 'several') return [await openTable(opened.messages)];
  if (opened.kind === 'refused') {
    if (source.name) return [{ type: 'refuse', error: `${source.name}: ${opened.message}` }];
    return [{ type: 'refuse', error: opened.message, text: { input, editable: await blobToEditable(input) } }];
  }
  const message = {
    source,
    view,
    input: opened.input,
    identity: opened.identity,
    editable: await blobToEditable(opened.input),
  };
  return [{ type: 'open', message: withLink(message, opened.history) }];
}

/** If `actions` would open another copy of `message`, the action that takes it as the sender's copy instead. */
export async function asSentCopy(
  opener: WorkerClient,
  [action]: DebuggerAction[],
  message: LoadedMessage,
): Promise<DebuggerAction[] | null> {
  if (action?.type !== 'open') return null;
  const { identity, input } = action.message;
  if (!identity || !message.identity || !isCopyOf(identity, message.identity)) return null;
  return (await opener.call('isSame', input, message.input)) ? null : [{ type: 'set-sent', sent: input }];
}

/** Opens several files. Key files add keys. One message is opened, and more than one make a table. */
export async function filesToActions(
  opener: WorkerClient,
  files: readonly NamedFile[],
  strict: boolean | undefined,
): Promise<DebuggerAction[]> {
  const messages: NamedMessage[] = [];
  let keys: LoadedMessage['keys'] = {};
  for (const { path: name, file: input } of files) {
    const isInFolder = name.includes('/');
    if (isInFolder && isBookkeeping(name)) continue;
    const opened = await opener.call('open', { name, input }, strict);
    if (opened.kind === 'keys') keys = { ...keys, ...opened.keys };
    else if (opened.kind === 'several') for (const message of opened.messages) messages.push(message);
    else if (opened.kind === 'message' || !isInFolder || isNamedAsMail(name))
      messages.push(wholeFile(name, input, NO_HISTORY));
  }

  const addKeys: DebuggerAction = { type: 'add-keys', keys, announce: true };
  const [first, second] = messages;
  if (second) return [await openTable(messages), addKeys];
  if (!first && Object.keys(keys).length) return [addKeys];
  if (!first) return [{ type: 'refuse', error: 'No file in this folder is a message.' }];
  const actions = await inputToActions(opener, {
    source: { kind: 'file', name: first.name },
    input: inputOf(first),
    strict,
  });
  // The last action decides which note or error is shown, so a refusal must come last.
  return actions[0]?.type === 'open' ? [...actions, addKeys] : [addKeys, ...actions];
}
