// The state of the debugger's page, and the actions that change it. `reducer.ts` applies them.

import type { NamedMessage } from '@/lib/hosts/worker/named-message';
import type { AnalyzeOptions } from '@/lib/protocol/options';
import type { Report } from '@/lib/report/schema';
import { NO_WORK, type Work } from './work';

export interface DebuggerState {
  work: Work;
  /** Keys that the user pasted. They also apply to later messages, until the user presses Clear. */
  pastedKeys: Work['keys'];
  /** Several messages that were opened together. While one of them is open, `options` keeps the table's settings. */
  table: { messages: NamedMessage[]; options: AnalyzeOptions } | null;
  /** Why the last input could not be opened. */
  error: string | null;
  /** Confirms input that has no other visible effect, such as pasted keys. */
  note: string | null;
  /** The message that was last replaced or cleared. The `undo` action brings it back. */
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
  /** Loads what the tab saved before a reload. */
  | { type: 'restore'; saved: Partial<DebuggerState> }
  /** `mayBeSentCopy` is set for a file that is dropped on a message whose failure is not explained. */
  | { type: 'open'; work: NewWork; mayBeSentCopy?: boolean }
  | { type: 'open-table'; messages: NamedMessage[] }
  /** Some input could not be opened. `text` is that input, unless it was a named file. */
  | { type: 'refuse'; error: string; text?: Pick<Work, 'input' | 'editable'> }
  | { type: 'edit'; changes: Pick<Work, 'input' | 'editable'> }
  /** `announce` is set for keys that were given in place of a message. A note then confirms them. */
  | { type: 'add-keys'; keys: Work['keys']; announce?: boolean }
  | { type: 'set-keys'; keys: Work['keys'] }
  | { type: 'set-options'; options: AnalyzeOptions }
  /** Sets or removes the sender's copy of the message. */
  | { type: 'set-sent'; sent: Blob | null }
  | { type: 'set-view'; view: Work['view'] }
  | { type: 'open-attached'; number: number }
  /** Uses live DNS in place of the given keys, which gave `result`. `use-given-keys` reverses it. */
  | { type: 'check-live'; result: Report['result'] }
  /** `empty-box` closes the message. `clear` also forgets the settings and the pasted keys. */
  | { type: 'empty-box' | 'clear' }
  | { type: 'close-attached' | 'use-given-keys' | 'reset-options' | 'back-to-table' | 'undo' };
