// The state of the debugger's page, and every way in which it changes.

import { count } from '@/lib/base/words';
import type { NamedMessage } from '@/lib/hosts/worker/named-message';
import { isCopyOf } from '@/lib/intake/is-copy';
import type { AnalyzeOptions } from '@/lib/protocol/options';
import type { Report } from '@/lib/report/schema';
import { holdsMail, NO_WORK, usesOwnSettings, type Work } from './work';

export interface DebuggerState {
  work: Work;
  /** They stay for the next message until the user clears. */
  pastedKeys: Work['keys'];
  /** Several messages that were opened together. `options` are the table's own, kept while a row is open. */
  table: { messages: NamedMessage[]; options: AnalyzeOptions } | null;
  /** Why the last thing given could not be opened. */
  error: string | null;
  /** What was done with the last thing given, where the screen does not show it. */
  note: string | null;
  /** The message that the last paste, file or clearing replaced. */
  previous: Work | null;
}

export const INITIAL_STATE: DebuggerState = {
  work: NO_WORK,
  pastedKeys: {},
  table: null,
  error: null,
  note: null,
  previous: null,
};

export type NewWork = Pick<Work, 'source' | 'input' | 'editable'> & Partial<Work>;

export type DebuggerAction =
  | { type: 'restore'; saved: Partial<DebuggerState> }
  /** `mayBeSentCopy` is set for a file that is dropped on a message whose failure is not explained. */
  | { type: 'open'; work: NewWork; mayBeSentCopy?: boolean }
  | { type: 'open-table'; messages: NamedMessage[] }
  | { type: 'refuse'; error: string; text?: Pick<Work, 'input' | 'editable'> }
  | { type: 'edit'; changes: Pick<Work, 'input' | 'editable'> }
  | { type: 'add-keys'; keys: Work['keys']; announce?: boolean }
  | { type: 'set-keys'; keys: Work['keys'] }
  | { type: 'set-options'; options: AnalyzeOptions }
  | { type: 'set-sent'; sent: Blob | null }
  | { type: 'set-view'; view: Work['view'] }
  | { type: 'open-attached'; number: number }
  | { type: 'check-live'; result: Report['result'] }
  | { type: 'close-attached' | 'use-given-keys' | 'reset-options' | 'back-to-table' | 'empty-box' | 'clear' | 'undo' };

/** A hackathon needs the same settings again and again. Those that pick something out of one input do not carry over. */
function inheritedOptions({ source, options, outerOptions }: Work): AnalyzeOptions {
  const { now, mailFrom, rcptTo, draft, trustNull, strict } = outerOptions ?? options;
  return usesOwnSettings(source) ? { now, mailFrom, rcptTo, draft, trustNull, strict } : {};
}

function replaceWork(state: DebuggerState, next: Partial<Work>): DebuggerState {
  const { work, pastedKeys } = state;
  // An example can be had again, so it does not push the user's own message out.
  const isExample = work.source.kind === 'example' || work.source.kind === 'lab';
  const previous = holdsMail(work) && !(isExample && state.previous) ? work : state.previous;
  const own = { options: inheritedOptions(work), optionsSetFor: work.optionsSetFor, keys: pastedKeys };
  const inherited = usesOwnSettings(next.source ?? NO_WORK.source) ? own : { optionsSetFor: work.id + 1 };
  return { ...INITIAL_STATE, pastedKeys, previous, work: { ...NO_WORK, ...inherited, ...next, id: work.id + 1 } };
}

const changeWork = (state: DebuggerState, changes: Partial<Work>): DebuggerState => ({
  ...state,
  error: null,
  note: null,
  work: { ...state.work, ...changes },
});

function open(state: DebuggerState, next: NewWork, mayBeSentCopy = false): DebuggerState {
  const { work, table } = state;
  const isSentCopy =
    mayBeSentCopy &&
    next.identity &&
    work.identity &&
    next.input.size !== work.input.size &&
    isCopyOf(next.identity, work.identity);
  if (isSentCopy) return changeWork(state, { sent: next.input });
  if (next.source.kind !== 'table' || !table) return replaceWork(state, next);
  return { ...replaceWork(state, { ...next, optionsSetFor: work.id + 1 }), table: { ...table, options: work.options } };
}

function addKeys(state: DebuggerState, keys: Work['keys'], announce = false): DebuggerState {
  const names = Object.keys(keys).length;
  if (!names) return state;
  // Text in the box that turned out to be keys has done its job.
  const kept = announce && !holdsMail(state.work) && !state.table ? replaceWork(state, {}) : state;
  return {
    ...changeWork(kept, { keys: { ...kept.work.keys, ...keys } }),
    pastedKeys: { ...state.pastedKeys, ...keys },
    note: announce ? `Took the records of ${count(names, 'name')} as keys. They win over DNS.` : null,
  };
}

/** A setting that the user changes becomes theirs, so the link's value for it is dropped. */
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
      // What cannot be opened leaves any work alone. Otherwise text goes into the box, where it can be mended.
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
      // The envelope that was set is the outer message's.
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
      return { ...replaceWork(state, { options: table.options, optionsSetFor: work.id + 1 }), table, previous: null };
    case 'empty-box':
      return replaceWork(state, {});
    case 'clear':
      return replaceWork({ ...state, pastedKeys: {} }, { options: {} });
    case 'undo':
      return { ...replaceWork(state, { ...state.previous, optionsSetFor: work.id + 1 }), previous: null };
  }
}
