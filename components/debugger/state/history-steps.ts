// How the debugger's states relate to each other in the browser's history.
import type { DebuggerState } from './debugger-state';
import { isMostlyReplaced } from './editable';
import { holdsMail } from './loaded-message';

const isRow = ({ table, message }: DebuggerState): boolean => table !== null && holdsMail(message);

/** A lone recipe or the like has no identity. It is looked at on the side, and is not something to return to. */
const holdsWork = ({ table, message }: DebuggerState): boolean => table !== null || message.identity !== null;

/** Whether a change needs a history entry of its own, so that Back undoes it. */
export function needsNewEntry({ message: before }: DebuggerState, { message: after }: DebuggerState): boolean {
  const isOtherPart =
    after.options.attached !== before.options.attached || after.options.returned !== before.options.returned;
  const isRewritten =
    after.input !== before.input && isMostlyReplaced(before.editable?.text ?? '', after.editable?.text ?? '');
  return after.id !== before.id || isOtherPart || isRewritten;
}

/** `after` as the entry that follows `before`. */
export function asNextEntry(before: DebuggerState, after: DebuggerState): DebuggerState {
  const returnsToBefore = isRow(after) ? !isRow(before) : holdsWork(before);
  return { ...after, stepsBack: returnsToBefore ? 1 : before.stepsBack && before.stepsBack + 1 };
}

/** Within one table, Back and Forward keep its results. Keys that were given for a row then apply to all rows. */
export function afterReturn(state: DebuggerState, left: DebuggerState): DebuggerState {
  if (!state.table || state.table.id !== left.table?.id) return state;
  const table = { ...state.table, messages: left.table.messages };
  if (isRow(state)) return { ...state, table };
  return { ...state, table, pastedKeys: left.pastedKeys, message: { ...state.message, keys: left.pastedKeys } };
}
