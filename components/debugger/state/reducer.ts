// How each action changes the debugger's state.

import { count } from '@/lib/base/words';
import type { AnalyzeOptions } from '@/lib/protocol/options';
import type { DebuggerAction, DebuggerState, NewMessage, Table } from './debugger-state';
import { holdsMail, type LoadedMessage, NO_MESSAGE, usesUserSettings } from './loaded-message';

/** The settings that carry over to the next message. Those that select a part of one input, like `attached`, do not. */
function inheritedOptions({ source, options, outerOptions }: LoadedMessage): AnalyzeOptions {
  const { now, mailFrom, rcptTo, draft, trustNull, strict } = outerOptions ?? options;
  return usesUserSettings(source) ? { now, mailFrom, rcptTo, draft, trustNull, strict } : {};
}

/** Random, because a count would repeat itself after Back or a reload. */
const newId = (): number => Math.random();

/** Puts another message, or none, in place of the open one. Closes any table. */
function replaceMessage(state: DebuggerState, next: Partial<LoadedMessage>): DebuggerState {
  const { message, pastedKeys } = state;
  const id = newId();
  const userSettings = { options: inheritedOptions(message), optionsSetFor: message.optionsSetFor, keys: pastedKeys };
  const settings = usesUserSettings(next.source ?? NO_MESSAGE.source) ? userSettings : { optionsSetFor: id };
  return { ...state, table: null, error: null, note: null, message: { ...NO_MESSAGE, ...settings, ...next, id } };
}

/** Goes between a table and one of its rows. They share their settings, which so do not count as carried over. */
function moveInTable(state: DebuggerState, table: Table, next: Partial<LoadedMessage>): DebuggerState {
  const moved = replaceMessage(state, next);
  return { ...moved, table, message: { ...moved.message, optionsSetFor: moved.message.id } };
}

const updateMessage = (state: DebuggerState, changes: Partial<LoadedMessage>): DebuggerState => ({
  ...state,
  error: null,
  note: null,
  message: { ...state.message, ...changes },
});

function open(state: DebuggerState, next: NewMessage): DebuggerState {
  const { message, table } = state;
  if (next.source.kind !== 'table' || !table) return replaceMessage(state, next);
  return moveInTable(state, { ...table, options: message.options }, next);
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
    case 'open':
      return open(state, action.message);
    case 'open-table':
      return {
        ...replaceMessage(state, {}),
        table: { id: newId(), messages: action.messages, options: {}, keptState: {} },
      };
    case 'refuse':
      // An open message or table stays. If there is none, the refused text goes into the box, where it can be corrected.
      if (!action.text || table || holdsMail(message)) return { ...state, note: null, error: action.error };
      return { ...replaceMessage(state, action.text), error: action.error };
    case 'edit':
      return updateMessage(state, { ...action.changes, view: { ...message.view, tab: 'source' } });
    case 'add-keys':
      return addKeys(state, action.keys, action.announce);
    case 'join-mailbox':
      return { ...addKeys(state, { ...state.pastedKeys, ...action.keys }), keysChannel: action.channel };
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
    case 'select-panel':
      return updateMessage(state, { view: { ...message.view, panel: action.panel } });
    case 'keep-state':
      return updateMessage(state, { keptState: { ...message.keptState, [action.key]: action.value } });
    case 'keep-table-state':
      return { ...state, table: table && { ...table, keptState: { ...table.keptState, [action.key]: action.value } } };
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
      return table && holdsMail(message) ? moveInTable(state, table, { options: table.options }) : state;
    case 'empty-box':
      return replaceMessage(state, {});
    case 'clear':
      return replaceMessage({ ...state, pastedKeys: {} }, { options: {} });
  }
}
