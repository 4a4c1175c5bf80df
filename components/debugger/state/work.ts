import type { Job } from '@/lib/hosts/worker/job';
import type { History } from '@/lib/intake/history';
import { NO_HISTORY } from '@/lib/intake/history';
import type { Identity } from '@/lib/intake/identity';
import type { Report } from '@/lib/report/schema';
import type { CaseView } from '@/lib/share/case';
import type { Editable } from './editable';

/** Where the input came from. `typing` is text in the box that is not, or not yet, known to be mail. */
export type Source =
  | { kind: 'typing' | 'paste'; name?: undefined }
  | { kind: 'file' | 'table' | 'link' | 'example' | 'lab' | 'inbox' | 'mailbox'; name?: string | undefined };

/** The message in the debugger, and all that it is checked with. */
export interface Work extends Required<Omit<Job, 'withoutDns'>> {
  /** Changes with the message, but not when it is edited. */
  id: number;
  source: Source;
  history: History;
  identity: Identity | null;
  /** Null when it is too large to edit. */
  editable: Editable | null;
  /** The `id` of the message that was open when `options` were last changed. */
  optionsSetFor: number;
  /** While an attached message is open, the options of the outer one. */
  outerOptions: Job['options'] | null;
  /** While it is checked against live DNS: the keys that were put aside, and the result that they gave. */
  liveCheck: (Pick<Job, 'keys'> & Pick<Report, 'result'>) | null;
  view: CaseView;
}

export const NO_WORK: Work = {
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
};

export const holdsMail = ({ source }: Work): boolean => source.kind !== 'typing';

/** Other sources bring settings of their own, so the user's neither apply to them nor are taken from them. */
export const usesOwnSettings = ({ kind }: Source): boolean => ['typing', 'paste', 'file', 'table'].includes(kind);
