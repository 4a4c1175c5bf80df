import type { Report } from '@/lib/report/schema';
import type { CaseView } from '@/lib/share/case';
import type { Job } from '@/lib/worker/job';
import type { Editable } from './editable';

/** The message in the debugger, and all that it is checked with. */
export interface Work extends Job {
  /** Changes with the message, but not when it is edited. */
  id: number;
  /** Of its file or example. */
  name: string | null;
  /** Null when it is too large to edit. */
  editable: Editable | null;
  /** Its options came with it, in a link or an example, and do not pass to the next message. */
  borrowed: boolean;
  /** The given keys that were set aside to check with live DNS, and the result that they gave. */
  setAside: (Pick<Job, 'keys' | 'sealed'> & Pick<Report, 'result'>) | null;
  view: CaseView;
}

export interface NamedMessage {
  name: string;
  input: Blob;
}

export const NO_WORK: Work = {
  id: 0,
  name: null,
  input: new Blob(),
  editable: { text: '', encoding: 'utf-8', lineEnd: '\n' },
  options: {},
  keys: {},
  sealed: false,
  borrowed: false,
  setAside: null,
  view: {},
};

/** What the next message inherits: the user's own settings and pasted keys, as a hackathon needs them again and again. */
export function inherited({ options, borrowed, keys, setAside }: Work): Pick<Work, 'options' | 'keys'> {
  const pasted = Object.entries({ ...setAside?.keys, ...keys }).filter(([, { origin }]) => origin === 'given');
  return { options: borrowed ? {} : { ...options, returned: undefined }, keys: Object.fromEntries(pasted) };
}
