// What is kept of the debugger's state, for a reload or for Back.
import type { Values } from '../../documents/saved-documents';
import { type DebuggerState, INITIAL_STATE, type Table } from './debugger-state';
import { holdsMail, type LoadedMessage, NO_MESSAGE } from './loaded-message';
import { messagesToSaved, type SavedMessages, savedToMessages } from './saved-messages';

/** It is flat, so that a change of the view or the settings does not save the input or the table's messages again. */
type SavedState = LoadedMessage &
  Pick<DebuggerState, 'pastedKeys' | 'keysChannel' | 'stepsBack' | 'error'> & {
    table: Pick<Table, 'id' | 'options'> | null;
    tableMessages: SavedMessages | Promise<SavedMessages> | null;
    tableKeptState: Table['keptState'];
  };

export const VALUE_LABELS = {
  input: 'the message',
  editable: 'the message',
  history: 'the message',
  tableMessages: 'the table’s messages',
  sent: 'the sender’s copy',
  keys: 'the keys',
  pastedKeys: 'the keys',
  tableKeptState: 'what you put in the other boxes',
  keptState: 'what you put in the other boxes',
} satisfies Partial<Record<keyof SavedState, string>>;

/** Without any one of these, what is left could get another verdict than the message did. */
const NEEDED = ['source', 'input', 'editable', 'history', 'options', 'keys', 'liveCheck'] as const;

export function stateToValues({ message, table, pastedKeys, keysChannel, stepsBack, error }: DebuggerState) {
  const hasSettings = Object.values({ ...message.options, ...pastedKeys }).some((value) => value !== undefined);
  if (!message.input.size && !table && !hasSettings) return null;
  return {
    ...message,
    table: table && { id: table.id, options: table.options },
    tableMessages: table && messagesToSaved(table.messages),
    tableKeptState: table?.keptState ?? {},
    pastedKeys,
    keysChannel,
    stepsBack,
    // An error is kept only with the text that it is about.
    error: holdsMail(message) || table ? null : error,
  } satisfies SavedState;
}

export async function valuesToState(values: Values): Promise<DebuggerState> {
  const saved: Partial<SavedState> = values;
  const { table, tableMessages, tableKeptState = {}, ...ofPage } = saved;
  const { pastedKeys = {}, keysChannel = null, stepsBack = null, error = null, ...rest } = ofPage;
  const messages = tableMessages && (await savedToMessages(await tableMessages));
  const isWhole = NEEDED.every((name) => name in rest);
  return {
    ...INITIAL_STATE,
    message: { ...NO_MESSAGE, ...(isWhole ? rest : { keys: pastedKeys }) },
    table: table && messages ? { ...table, messages, keptState: tableKeptState } : null,
    pastedKeys,
    keysChannel,
    stepsBack,
    error: isWhole ? error : null,
  };
}
