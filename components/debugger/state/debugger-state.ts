// The state of the debugger's page, and the actions that change it. `reducer.ts` applies them.

import type { NamedMessage } from '@/lib/hosts/worker/named-message';
import type { AnalyzeOptions } from '@/lib/protocol/options';
import type { Report } from '@/lib/report/schema';
import { type LoadedMessage, NO_MESSAGE } from './loaded-message';
import type { MailboxKeys } from './mailbox-keys';

/** Several messages that were opened together. */
export interface Table {
  id: number;
  messages: NamedMessage[];
  /** While one of the messages is open, the table's own settings. */
  options: AnalyzeOptions;
  /** Its filter and order, and the text in its boxes. */
  keptState: LoadedMessage['keptState'];
}

/** The debugger's document: what one entry of the browser's history shows. */
export interface DebuggerState {
  message: LoadedMessage;
  /** Keys that the user pasted. They also apply to later messages, until the user presses Clear. */
  pastedKeys: LoadedMessage['keys'];
  /** In a tab that the mailbox opened, the channel on which it is told of those keys. */
  keysChannel: string | null;
  table: Table | null;
  /** Why the last input could not be opened. */
  error: string | null;
  /** Confirms input that has no other visible effect, such as pasted keys. */
  note: string | null;
  /** How many history entries back an open row's table is, or else the last message. Null if there is none. */
  stepsBack: number | null;
}

export const INITIAL_STATE: DebuggerState = {
  message: NO_MESSAGE,
  pastedKeys: {},
  keysChannel: null,
  table: null,
  error: null,
  note: null,
  stepsBack: null,
};

export type NewMessage = Pick<LoadedMessage, 'source' | 'input' | 'editable'> & Partial<LoadedMessage>;

export type DebuggerAction =
  | { type: 'open'; message: NewMessage }
  | { type: 'open-table'; messages: NamedMessage[] }
  /** Some input could not be opened. `text` is that input, unless it was a named file. */
  | { type: 'refuse'; error: string; text?: Pick<LoadedMessage, 'input' | 'editable'> }
  | { type: 'edit'; changes: Pick<LoadedMessage, 'input' | 'editable'> }
  /** `announce` is set for keys that were given in place of a message. A note then confirms them. */
  | { type: 'add-keys'; keys: LoadedMessage['keys']; announce?: boolean }
  | ({ type: 'join-mailbox' } & MailboxKeys)
  | { type: 'set-keys'; keys: LoadedMessage['keys'] }
  | { type: 'set-options'; options: AnalyzeOptions }
  /** Sets or removes the sender's copy of the message. */
  | { type: 'set-sent'; sent: Blob | null }
  | { type: 'set-view'; view: LoadedMessage['view'] }
  | { type: 'select-panel'; panel: string }
  | { type: 'keep-state' | 'keep-table-state'; key: string; value: unknown }
  | { type: 'open-attached'; number: number }
  /** Uses live DNS in place of the given keys, which gave `result`. `use-given-keys` reverses it. */
  | { type: 'check-live'; result: Report['result'] }
  /** `empty-box` closes the message. `clear` also forgets the settings and the pasted keys. */
  | { type: 'empty-box' | 'clear' }
  | { type: 'close-attached' | 'use-given-keys' | 'reset-options' | 'back-to-table' };
