// The state of the debugger's page, and the actions that change it. `reducer.ts` applies them.

import type { NamedMessage } from '@/lib/hosts/worker/named-message';
import type { AnalyzeOptions } from '@/lib/protocol/options';
import type { Report } from '@/lib/report/schema';
import { type LoadedMessage, NO_MESSAGE } from './loaded-message';

export interface DebuggerState {
  message: LoadedMessage;
  /** Keys that the user pasted. They also apply to later messages, until the user presses Clear. */
  pastedKeys: LoadedMessage['keys'];
  /** Several messages that were opened together. While one of them is open, `options` keeps the table's settings. */
  table: { messages: NamedMessage[]; options: AnalyzeOptions } | null;
  /** Why the last input could not be opened. */
  error: string | null;
  /** Confirms input that has no other visible effect, such as pasted keys. */
  note: string | null;
  /** The message that was last replaced or cleared. The `undo` action brings it back. */
  previous: LoadedMessage | null;
}

export const INITIAL_STATE: DebuggerState = {
  message: NO_MESSAGE,
  pastedKeys: {},
  table: null,
  error: null,
  note: null,
  previous: null,
};

export type NewMessage = Pick<LoadedMessage, 'source' | 'input' | 'editable'> & Partial<LoadedMessage>;

export type DebuggerAction =
  /** Loads what the tab saved before a reload. */
  | { type: 'restore'; saved: Partial<DebuggerState> }
  /** `mayBeSentCopy` is set for a file that is dropped on a message whose failure is not explained. */
  | { type: 'open'; message: NewMessage; mayBeSentCopy?: boolean }
  | { type: 'open-table'; messages: NamedMessage[] }
  /** Some input could not be opened. `text` is that input, unless it was a named file. */
  | { type: 'refuse'; error: string; text?: Pick<LoadedMessage, 'input' | 'editable'> }
  | { type: 'edit'; changes: Pick<LoadedMessage, 'input' | 'editable'> }
  /** `announce` is set for keys that were given in place of a message. A note then confirms them. */
  | { type: 'add-keys'; keys: LoadedMessage['keys']; announce?: boolean }
  | { type: 'set-keys'; keys: LoadedMessage['keys'] }
  | { type: 'set-options'; options: AnalyzeOptions }
  /** Sets or removes the sender's copy of the message. */
  | { type: 'set-sent'; sent: Blob | null }
  | { type: 'set-view'; view: LoadedMessage['view'] }
  | { type: 'open-attached'; number: number }
  /** Uses live DNS in place of the given keys, which gave `result`. `use-given-keys` reverses it. */
  | { type: 'check-live'; result: Report['result'] }
  /** `empty-box` closes the message. `clear` also forgets the settings and the pasted keys. */
  | { type: 'empty-box' | 'clear' }
  | { type: 'close-attached' | 'use-given-keys' | 'reset-options' | 'back-to-table' | 'undo' };
