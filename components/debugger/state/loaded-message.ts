import type { Job } from '@/lib/hosts/worker/job';
import { type History, NO_HISTORY } from '@/lib/intake/history';
import type { Identity } from '@/lib/intake/identity';
import type { Report } from '@/lib/report/schema';
import type { CaseView } from '@/lib/share/case';
import type { Editable } from './editable';

/** Where the input came from. `typing` is text in the box that is not, or not yet, known to be mail. */
export type MessageSource =
  | { kind: 'typing' | 'paste'; name?: undefined }
  | { kind: 'file' | 'table' | 'link' | 'example' | 'lab' | 'inbox' | 'mailbox'; name?: string | undefined };

/** The message that is open in the debugger, with the settings and keys that it is checked with. */
export interface LoadedMessage extends Required<Omit<Job, 'withoutDns'>> {
  /** Differs for each message that is opened, in whichever history entry. An edit keeps it. */
  id: number;
  source: MessageSource;
  history: History;
  /** Header fields by which a dropped file is recognised as the sender's copy of this message. */
  identity: Identity | null;
  /** The input as text for the text box. Null when it is too large to edit. */
  editable: Editable | null;
  /** The `id` of the message for which `options` were set. If it is not this one's, they were carried over. */
  optionsSetFor: number;
  /** While an attached message is open, the options of the outer one. */
  outerOptions: Job['options'] | null;
  /** Set while live DNS is used in place of the given keys. Holds those keys, and the result that they gave. */
  liveCheck: (Pick<Job, 'keys'> & Pick<Report, 'result'>) | null;
  /** What is selected. A link carries all of it. */
  view: CaseView;
  /** The state of the panes that no link carries, such as the text in their boxes. See `useKeptState`. */
  keptState: Readonly<Record<string, unknown>>;
}

export const NO_MESSAGE: LoadedMessage = {
  id: 0,
  source: { kind: 'typing' },
  input: new Blob(),
  history: NO_HISTORY,
  identity: null,
  editable: { text: '', encoding: 'utf-8', lineEnd: '\n' },
  options: {},
  optionsSetFor: 0,
  outerOptions: null,
  keys: {},
  sent: null,
  liveCheck: null,
  view: {},
  keptState: {},
};

export const holdsMail = ({ source }: LoadedMessage): boolean => source.kind !== 'typing';

/** Whether the user's settings apply. A link, an example or another page brings its own settings instead. */
export const usesUserSettings = ({ kind }: MessageSource): boolean =>
  ['typing', 'paste', 'file', 'table'].includes(kind);
