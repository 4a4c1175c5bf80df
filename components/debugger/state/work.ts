import type { Report } from '@/lib/report/schema';
import type { CaseView } from '@/lib/share/case';
import type { Job } from '@/lib/worker/job';
import type { Editable } from './editable';

/** The message in the debugger, and all that it is checked with. */
export interface Work extends Job {
  /** Changes with the message, but not when it is edited. */
  id: number;
  /** Of its file or example. */
  name: string | undefined;
  /** Text in the box that is not, or not yet, known to be mail. */
  unopened: boolean;
  /** Its options were set for an earlier message, and may not be meant for this one. */
  keptOptions: boolean;
  /** Pasted keys that wait for the next message while a link or an example brings its own. */
  spareKeys: Job['keys'];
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
  name: undefined,
  unopened: false,
  keptOptions: false,
  spareKeys: {},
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
export function inherited({
  options,
  borrowed,
  keys,
  spareKeys,
  setAside,
}: Work): Pick<Work, 'options' | 'keys' | 'keptOptions'> {
  const pasted = [spareKeys, setAside?.keys ?? {}, keys]
    .flatMap((answers) => Object.entries(answers))
    .filter(([, { origin }]) => origin === 'given');
  return {
    options: borrowed ? {} : { ...options, returned: undefined },
    keys: Object.fromEntries(pasted),
    keptOptions: !borrowed,
  };
}
