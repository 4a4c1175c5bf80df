// What is open in the debugger, and how each kind of input changes that.
import { count } from '@/lib/base/words';
import { type KeyOrigin, withOrigin } from '@/lib/keys/source';
import type { WorkerClient } from '@/lib/worker/client';
import { blobToEditable } from './editable';
import { inherited, type NamedMessage, NO_WORK, type Work } from './work';

export interface Desk {
  work: Work;
  /** Several messages that were opened together. */
  batch: NamedMessage[] | null;
  /** While one of those is open, the settings of the table, which its own do not change. */
  batchOptions: Work['options'] | null;
  /** Why the last thing given could not be opened. */
  error: string | null;
  /** What was done with the last thing given, where the screen does not show it. */
  note: string | null;
  /** The message that the last paste, file or clearing replaced. */
  previous: Work | null;
}

export type Change = (desk: Desk) => Desk;

export const EMPTY_DESK: Desk = {
  work: NO_WORK,
  batch: null,
  batchOptions: null,
  error: null,
  note: null,
  previous: null,
};

export const holdsMail = ({ input, unopened }: Work): boolean => input.size > 0 && !unopened;

export function replacing(desk: Desk, next: Partial<Work>, rest: Partial<Desk> = {}): Desk {
  const { work } = desk;
  // An example can be had again, so it does not push the user's own message out.
  const isExample = Object.values(work.keys).some(({ origin }) => origin === 'example' || origin === 'lab');
  const previous = holdsMail(work) && !(isExample && desk.previous) ? work : desk.previous;
  return { ...EMPTY_DESK, previous, ...rest, work: { ...NO_WORK, ...inherited(work), ...next, id: work.id + 1 } };
}

export function withKeys(desk: Desk, keys: Work['keys']): Desk {
  const taken = Object.keys(keys).length;
  const note = taken ? `Took the records of ${count(taken, 'name')} as keys. They win over DNS.` : null;
  return { ...desk, error: null, note, work: { ...desk.work, keys: { ...desk.work.keys, ...keys } } };
}

interface Source {
  /** Of a file or an example; text has none. */
  name?: string;
  origin?: KeyOrigin;
  view?: Work['view'];
}

/** Has the worker say what some input is, and returns the change that it makes. */
export async function receive(
  opener: WorkerClient,
  input: Blob,
  { name, origin = 'link', view = {} }: Source = {},
): Promise<Change> {
  const opened = await opener.call('open', input);
  if (opened.kind === 'case') {
    const { kind: _kind, keys, ...shared } = opened;
    const next = { ...shared, name, keys: withOrigin(keys, origin), editable: await blobToEditable(shared.input) };
    return (desk) =>
      replacing(desk, {
        ...next,
        sealed: true,
        borrowed: true,
        keptOptions: false,
        spareKeys: inherited(desk.work).keys,
      });
  }
  if (opened.kind === 'keys') return (desk) => withKeys(desk.work.unopened ? replacing(desk, {}) : desk, opened.keys);
  if (opened.kind === 'messages' && opened.messages.length > 1) {
    const batch = opened.messages.map((message, index) => ({
      name: `${name ?? 'message'} #${index + 1}`,
      input: message,
    }));
    return (desk) => replacing(desk, {}, { batch });
  }
  const editable = await blobToEditable(input);
  if (opened.kind === 'messages') return (desk) => replacing(desk, { input, name, editable, view });
  // What cannot be opened leaves any work alone. Otherwise text goes into the box, where it can be mended.
  return (desk) =>
    name || desk.batch || holdsMail(desk.work)
      ? { ...desk, note: null, error: name ? `${name}: ${opened.message}` : opened.message }
      : replacing(desk, { input, editable, unopened: true }, { error: opened.message });
}

/** Files that came together: key files are taken as keys, and the rest make a table, or are opened if there is one. */
export async function receiveSeveral(opener: WorkerClient, files: readonly File[]): Promise<Change> {
  const parts = await Promise.all(files.map((file) => opener.call('split', file, file.name)));
  const keys: Work['keys'] = Object.assign({}, ...parts.map((part) => part.keys));
  const batch = parts.flatMap(({ messages }) => messages);
  const [first, second] = batch;
  if (second) return (desk) => withKeys(replacing(desk, {}, { batch }), keys);
  const change: Change = first ? await receive(opener, first.input, { name: first.name }) : (desk) => desk;
  return (desk) => {
    const changed = change(desk);
    return { ...withKeys(changed, keys), error: changed.error };
  };
}
