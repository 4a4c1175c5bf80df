// How each action changes the debugger's state.

import { count } from '@/lib/base/words';

import { isCopyOf } from '@/lib/intake/is-copy';
import type { AnalyzeOptions } from '@/lib/protocol/options';
import { type DebuggerAction, type DebuggerState, INITIAL_STATE, type NewWork } from './debugger-state';
import { holdsMail, NO_WORK, usesOwnSettings, type Work } from './work';



/** The settings that carry over to the next message. Those that select a part of one input, like `attached`, do not. */
function inheritedOptions({ source, options, outerOptions }: Work): AnalyzeOptions {
  const { now, mailFrom, rcptTo, draft, trustNull, strict } = outerOptions ?? options;
  return usesOwnSettings(source) ? { now, mailFrom, rcptTo, draft, trustNull, strict } : {};
}

/** The `id` that the next message gets. Use it as `optionsSetFor` when that message comes with its own settings. */
const nextId = ({ work }: DebuggerState): number => work.id + 1;

/** Puts another message, or none, in place of the open one. Closes any table. */
function replaceWork(state: DebuggerState, next: Partial<Work>): DebuggerState {
  const { work, pastedKeys } = state;
  const id = nextId(state);
  // An example is easy to open again, so it does not take the place of the user's own message as `previous`.
  const isExample = work.source.kind === 'example' || work.source.kind === 'lab';
  const becomesPrevious = holdsMail(work) && !(isExample && state.previous);
  const previous = becomesPrevious ? work : state.previous;
  const userSettings = { options: inheritedOptions(work), optionsSetFor: work.optionsSetFor, keys: pastedKeys };
  const settings = usesOwnSettings(next.source ?? NO_WORK.source) ? userSettings : { optionsSetFor: id };
  return { ...INITIAL_STATE, pastedKeys, previous, work: { ...NO_WORK, ...settings, ...next, id } };
}

const changeWork = (state: DebuggerState, changes: Partial<Work>): DebuggerState => ({
  ...state,
  error: null,
  note: null,
  work: { ...state.work, ...changes },
});

/** Whether `dropped` is another copy of the open message. One of the same size is taken to be the same file again. */
function isOtherCopy(dropped: NewWork, work: Work): boolean {
  if (!dropped.identity || !work.identity) return false;
  return dropped.input.size !== work.input.size && isCopyOf(dropped.identity, work.identity);
}

function open(state: DebuggerState, next: NewWork, mayBeSentCopy = false): DebuggerState {
  const { work, table } = state;
  if (mayBeSentCopy && isOtherCopy(next, work)) return changeWork(state, { sent: next.input });
  if (next.source.kind !== 'table' || !table) return replaceWork(state, next);
  // A row of the table was opened. The table and its settings are kept for the way back.
  const withRowOpen = replaceWork(state, { ...next, optionsSetFor: nextId(state) });
  return { ...withRowOpen, table: { ...table, options: work.options } };
}

function addKeys(state: DebuggerState, keys: Work['keys'], announce = false): DebuggerState {
  const names = Object.keys(keys).length;
  if (!names) return state;
  // Keys that were typed into the message box are removed from it.
const emptiesBox = announce && !holdsMail(state.work) && !state.table;
const kept = emptiesBox ? replaceWork(state, {}) : state;
  return {
    ...changeWork(kept, { keys: { ...kept.work.keys, ...keys } }),
    pastedKeys: { ...state.pastedKeys, ...keys },
    note: announce ? `Took the records of ${count(names, 'name')} as keys. They are used in place of DNS.` : null,
  };
}

/** The user's value for a setting replaces a link's for good, so that emptying it does not bring the link's back. */
function setOptions(state: DebuggerState, options: AnalyzeOptions): DebuggerState {
  const { work } = state;
  const { link } = work.history;
  const kept = Object.entries(link?.options ?? {}).filter(([name]) => !(name in options));
  const history = link ? { ...work.history, link: { ...link, options: Object.fromEntries(kept) } } : work.history;
  return changeWork(state, { history, options: { ...work.options, ...options }, optionsSetFor: work.id });
}

export function reduce(state: DebuggerState, action: DebuggerAction): DebuggerState {
  const { work, table } = state;
  switch (action.type) {
    case 'restore':
      return { ...state, ...action.saved };
    case 'open':
      return open(state, action.work, action.mayBeSentCopy);
    case 'open-table':
      return { ...replaceWork(state, {}), table: { messages: action.messages, options: {} } };
    case 'refuse':
      // An open message or table stays. If there is none, the refused text goes into the box, where it can be corrected.
      if (!action.text || table || holdsMail(work)) return { ...state, note: null, error: action.error };
      return { ...replaceWork(state, action.text), error: action.error };
    case 'edit':
      return changeWork(state, { ...action.changes, view: { ...work.view, tab: 'source' } });
    case 'add-keys':
      return addKeys(state, action.keys, action.announce);
    case 'set-keys': {
      const stillPasted = Object.entries(state.pastedKeys).filter(([name]) => action.keys[name] === work.keys[name]);
      return { ...changeWork(state, { keys: action.keys }), pastedKeys: Object.fromEntries(stillPasted) };
    }
    case 'set-options':
      return setOptions(state, action.options);
    case 'reset-options':
      return changeWork(state, { options: {} });
    case 'set-sent':
      return changeWork(state, { sent: action.sent });
    case 'set-view':
      return changeWork(state, { view: action.view });
    case 'open-attached': {
      // The envelope that was set belongs to the outer message, so it is dropped.
      const options = {
        ...work.options,
        attached: action.number,
        returned: undefined,
        mailFrom: undefined,
        rcptTo: undefined,
      };
      return changeWork(state, { options, outerOptions: work.outerOptions ?? work.options, sent: null, view: {} });
    }
    case 'close-attached':
      return changeWork(state, { options: work.outerOptions ?? {}, outerOptions: null, sent: null, view: {} });
    case 'check-live':
      return changeWork(state, { keys: {}, liveCheck: { keys: work.keys, result: action.result } });
    case 'use-given-keys':
      return changeWork(state, { keys: { ...work.liveCheck?.keys, ...work.keys }, liveCheck: null });
    case 'back-to-table':
      if (!table || !holdsMail(work)) return state;
      return { ...replaceWork(state, { options: table.options, optionsSetFor: nextId(state) }), table, previous: null };
    case 'empty-box':
      return replaceWork(state, {});
    case 'clear':
      return replaceWork({ ...state, pastedKeys: {} }, { options: {} });
    case 'undo':
      return { ...replaceWork(state, { ...state.previous, optionsSetFor: nextId(state) }), previous: null };
  }
}
