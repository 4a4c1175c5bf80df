// How each action changes the debugger's state.

import { count } from '@/lib/base/words';

import { isCopyOf } from '@/lib/intake/is-copy';
import type { AnalyzeOptions } from '@/lib/protocol/options';
import { type DebuggerAction, type DebuggerState, INITIAL_STATE, type NewMessage } from './debugger-state';
import { holdsMail, type LoadedMessage, NO_MESSAGE, usesUserSettings } from './loaded-message';

/** The settings that carry over to the next message. Those that select a part of one input, like `attached`, do not. */
function inheritedOptions({ source, options, outerOptions }: LoadedMessage): AnalyzeOptions {
  const { now, mailFrom, rcptTo, draft, trustNull, strict } = outerOptions ?? options;
  return usesUserSettings(source) ? { now, mailFrom, rcptTo, draft, trustNull, strict } : {};
}

/** The `id` that the next message gets. Use it as `optionsSetFor` when that message comes with its own settings. */
const nextId = ({ message }: DebuggerState): number => message.id + 1;

/** Puts another message, or none, in place of the open one. Closes any table. */
function replaceMessage(state: DebuggerState, next: Partial<LoadedMessage>): DebuggerState {
  const { message, pastedKeys } = state;
  const id = nextId(state);
  // An example is easy to open again, so it does not take the place of the user's own message as `previous`.
  const isExample = message.source.kind === 'example' || message.source.kind === 'lab';
  const becomesPrevious = holdsMail(message) && !(isExample && state.previous);
  const previous = becomesPrevious ? message : state.previous;
  const userSettings = { options: inheritedOptions(message), optionsSetFor: message.optionsSetFor, keys: pastedKeys };
  const settings = usesUserSettings(next.source ?? NO_MESSAGE.source) ? userSettings : { optionsSetFor: id };
  return { ...INITIAL_STATE, pastedKeys, previous, message: { ...NO_MESSAGE, ...settings, ...next, id } };
}

const updateMessage = (state: DebuggerState, changes: Partial<LoadedMessage>): DebuggerState => ({
  ...state,
  error: null,
  note: null,
  message: { ...state.message, ...changes },
});

/** Whether `dropped` is another copy of the open message. One of the same size is taken to be the same file again. */
function isOtherCopy(dropped: NewMessage, message: LoadedMessage): boolean {
  if (!dropped.identity || !message.identity) return false;
  return dropped.input.size !== message.input.size && isCopyOf(dropped.identity, message.identity);
}

function open(state: DebuggerState, next: NewMessage, mayBeSentCopy = false): DebuggerState {
  const { message, table } = state;
  if (mayBeSentCopy && isOtherCopy(next, message)) return updateMessage(state, { sent: next.input });
  if (next.source.kind !== 'table' || !table) return replaceMessage(state, next);
  // A row of the table was opened. The table and its settings are kept for the way back.
  const withRowOpen = replaceMessage(state, { ...next, optionsSetFor: nextId(state) });
  return { ...withRowOpen, table: { ...table, options: message.options } };
}

function addKeys(state: DebuggerState, keys: LoadedMessage['keys'], announce = false): DebuggerState {
  const names = Object.keys(keys).length;
  if (!names) return state;
  // Keys that were typed into the message box are removed from it.
  const emptiesBox = announce && !holdsMail(state.message) && !state.table;
  const kept = emptiesBox ? replaceMessage(state, {}) : state;
  return {
    ...updateMessage(kept, { keys: { ...kept.message.keys, ...keys } }),
    pastedKeys: { ...state.pastedKeys, ...keys },
    note: announce ? `Took the records of ${count(names, 'name')} as keys. They are used in place of DNS.` : null,
  };
}

/** The user's value for a setting replaces a link's for good, so that emptying it does not bring the link's back. */
function setOptions(state: DebuggerState, options: AnalyzeOptions): DebuggerState {
  const { message } = state;
  const { link } = message.history;
  const kept = Object.entries(link?.options ?? {}).filter(([name]) => !(name in options));
  const history = link ? { ...message.history, link: { ...link, options: Object.fromEntries(kept) } } : message.history;
  return updateMessage(state, { history, options: { ...message.options, ...options }, optionsSetFor: message.id });
}

export function reduce(state: DebuggerState, action: DebuggerAction): DebuggerState {
  const { message, table } = state;
  switch (action.type) {
    case 'restore':
      return { ...state, ...action.saved };
    case 'open':
      return open(state, action.message, action.mayBeSentCopy);
    case 'open-table':
      return { ...replaceMessage(state, {}), table: { messages: action.messages, options: {} } };
    case 'refuse':
      // An open message or table stays. If there is none, the refused text goes into the box, where it can be corrected.
      if (!action.text || table || holdsMail(message)) return { ...state, note: null, error: action.error };
      return { ...replaceMessage(state, action.text), error: action.error };
    case 'edit':
      return updateMessage(state, { ...action.changes, view: { ...message.view, tab: 'source' } });
    case 'add-keys':
      return addKeys(state, action.keys, action.announce);
    case 'set-keys': {
      const stillPasted = Object.entries(state.pastedKeys).filter(([name]) => action.keys[name] === message.keys[name]);
      return { ...updateMessage(state, { keys: action.keys }), pastedKeys: Object.fromEntries(stillPasted) };
    }
    case 'set-options':
      return setOptions(state, action.options);
    case 'reset-options':
      return updateMessage(state, { options: {} });
    case 'set-sent':
      return updateMessage(state, { sent: action.sent });
    case 'set-view':
      return updateMessage(state, { view: action.view });
    case 'open-attached': {
      // The envelope that was set belongs to the outer message, so it is dropped.
      const options = {
        ...message.options,
        attached: action.number,
        returned: undefined,
        mailFrom: undefined,
        rcptTo: undefined,
      };
      return updateMessage(state, {
        options,
        outerOptions: message.outerOptions ?? message.options,
        sent: null,
        view: {},
      });
    }
    case 'close-attached':
      return updateMessage(state, { options: message.outerOptions ?? {}, outerOptions: null, sent: null, view: {} });
    case 'check-live':
      return updateMessage(state, { keys: {}, liveCheck: { keys: message.keys, result: action.result } });
    case 'use-given-keys':
      return updateMessage(state, { keys: { ...message.liveCheck?.keys, ...message.keys }, liveCheck: null });
    case 'back-to-table':
      if (!table || !holdsMail(message)) return state;
      return {
        ...replaceMessage(state, { options: table.options, optionsSetFor: nextId(state) }),
        table,
        previous: null,
      };
    case 'empty-box':
      return replaceMessage(state, {});
    case 'clear':
      return replaceMessage({ ...state, pastedKeys: {} }, { options: {} });
    case 'undo':
      return { ...replaceMessage(state, { ...state.previous, optionsSetFor: nextId(state) }), previous: null };
  }
}
