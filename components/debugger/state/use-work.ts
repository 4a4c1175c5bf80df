import { useCallback, useEffect, useRef, useState } from 'react';
import { largestFile, TOO_LARGE } from '@/lib/base/limits';
import { errorText } from '@/lib/base/words';
import { type KeyOrigin, withOrigin } from '@/lib/keys/source';
import { blobToEditable, type Editable, editableToBlob, textToEditable } from './editable';
import { forgetDisplaced, restore, saveBatch, saveContext, saveInput } from './storage';
import { useWorker } from './use-analysis';
import { inherited, type NamedMessage, NO_WORK, type Work } from './work';

export interface Desk {
  work: Work;
  /** Several messages that were opened together. */
  batch: NamedMessage[] | null;
  /** Why the last thing given could not be opened. */
  error: string | null;
  /** The message that the last paste, file or clearing replaced. */
  previous: Work | null;
}

const EMPTY_DESK: Desk = { work: NO_WORK, batch: null, error: null, previous: null };

/** The address bar holds mail only while it shows the link that was opened. */
const dropFragment = () => location.hash && history.replaceState(null, '', location.pathname);

function replacing(desk: Desk, next: Partial<Work>, rest: Partial<Desk> = {}): Desk {
  const { work } = desk;
  // An example can be had again, so it does not push the user's own message out.
  const isExample = Object.values(work.keys).some(({ origin }) => origin === 'example' || origin === 'lab');
  const previous = work.input.size && !(isExample && desk.previous) ? work : desk.previous;
  return { ...EMPTY_DESK, previous, ...rest, work: { ...NO_WORK, ...inherited(work), ...next, id: work.id + 1 } };
}

/** What is open in the debugger, and the ways in which it gets there. */
export function useWork() {
  // A worker of its own, so that opening new input never waits for the analysis that it will cancel.
  const opener = useWorker();
  const [desk, setDesk] = useState(EMPTY_DESK);
  const [restored, setRestored] = useState(false);
  const turn = useRef(0);

  /** Runs slow work that makes a change to the desk, unless something newer was given meanwhile. */
  const inTurn = useCallback(async (prepare: () => Promise<(desk: Desk) => Desk>) => {
    const mine = ++turn.current;
    const change = await prepare().catch((error: unknown) => (desk: Desk) => ({ ...desk, error: errorText(error) }));
    if (turn.current === mine) setDesk(change);
  }, []);

  const receive = useCallback(
    async (input: Blob, name: string | null, origin: KeyOrigin = 'link'): Promise<(desk: Desk) => Desk> => {
      const opened = await opener.call('open', input);
      if (opened.kind === 'case') {
        const { kind: _kind, keys, ...shared } = opened;
        const next = {
          ...shared,
          name,
          keys: withOrigin(keys, origin),
          sealed: true,
          borrowed: true,
          editable: await blobToEditable(shared.input),
        };
        return (desk) => replacing(desk, next);
      }
      if (opened.kind === 'messages' && opened.messages.length > 1) {
        const batch = opened.messages.map((message, index) => ({
          name: `${name ?? 'message'} #${index + 1}`,
          input: message,
        }));
        return (desk) => replacing(desk, {}, { batch });
      }
      // A file that cannot be opened leaves the work alone. Text goes into the box, where it can be mended.
      if (opened.kind === 'refused' && name) throw new Error(`${name}: ${opened.message}`);
      const editable = await blobToEditable(input);
      return (desk) =>
        replacing(desk, { input, name, editable }, { error: opened.kind === 'refused' ? opened.message : null });
    },
    [opener],
  );

  const paste = useCallback(
    (text: string) => {
      dropFragment();
      return inTurn(() => receive(new Blob([text]), null));
    },
    [inTurn, receive],
  );

  const openFiles = useCallback(
    (files: readonly File[]) => {
      dropFragment();
      return inTurn(async () => {
        const [first, second] = files;
        if (first && !second) {
          if (first.size > largestFile(first.name)) throw new Error(`${first.name}: ${TOO_LARGE}`);
          // A copy, since a File stops being readable once it is saved again on disk.
          return receive(await opener.call('copy', first), first.name);
        }
        const batch = (await Promise.all(files.map((file) => opener.call('split', file, file.name)))).flat();
        return (desk) => replacing(desk, {}, { batch });
      });
    },
    [inTurn, opener, receive],
  );

  useEffect(() => {
    const openLink = () => inTurn(() => receive(new Blob([location.href]), null));
    const hasLink = () => /^#(?:v|%76)\d*/.test(location.hash);
    const start = hasLink() ? openLink() : inTurn(() => restore().then((saved) => (desk) => ({ ...desk, ...saved })));
    void start.then(() => setRestored(true));
    const onHashChange = () => hasLink() && openLink();
    addEventListener('hashchange', onHashChange);
    return () => removeEventListener('hashchange', onHashChange);
  }, [inTurn, receive]);

  const { work, batch } = desk;
  useEffect(() => void (restored && saveInput(work.input)), [restored, work.input]);
  useEffect(() => void (restored && saveContext(work)), [restored, work]);
  useEffect(() => void (restored && saveBatch(batch)), [restored, batch]);

  const update = useCallback((changes: Partial<Work>) => {
    dropFragment();
    setDesk((desk) => ({ ...desk, error: null, work: { ...desk.work, ...changes } }));
  }, []);

  const set = (change: (desk: Desk) => Desk) => {
    dropFragment();
    turn.current++;
    setDesk(change);
  };

  return {
    ...desk,
    update,
    paste,
    openFiles,
    addKeys: (keys: Work['keys']) => update({ keys: { ...work.keys, ...keys } }),
    /** Takes what was typed into the box. */
    edit(text: string, { encoding, lineEnd }: Editable) {
      const editable = { text, encoding, lineEnd };
      if (!text) return set((desk) => replacing(desk, {}));
      // A link typed or completed in the box, or a whole text put there at once, is opened as a paste is.
      if (text.length - (work.editable?.text.length ?? 0) > 40 && !work.input.size) void paste(text);
      else if (desk.error) void paste(text);
      else turn.current++;
      update({
        editable: textToEditable(text) && editable,
        input: editableToBlob(editable),
        view: { ...work.view, tab: 'source' },
      });
    },
    openExample(id: string, title: string) {
      dropFragment();
      return inTurn(async () => {
        const response = await fetch(`/examples/${id}.dkim2.json`).catch(() => null);
        if (!response?.ok) throw new Error('The example could not be loaded: the debugger’s server did not answer.');
        return receive(await response.blob(), title, 'example');
      });
    },
    openFromBatch: ({ name, input }: NamedMessage) =>
      inTurn(async () => {
        const change = await receive(input, name);
        return (desk) => ({ ...change(desk), batch: desk.batch });
      }),
    backToBatch: () => set((desk) => replacing(desk, {}, { batch: desk.batch, previous: null })),
    clear() {
      forgetDisplaced();
      set((desk) => replacing(desk, { options: {}, keys: {} }));
    },
    undo: () => set((desk) => replacing(desk, desk.previous ?? {}, { previous: null })),
  };
}

export type Workspace = ReturnType<typeof useWork>;
