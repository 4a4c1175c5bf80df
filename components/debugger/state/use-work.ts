import { useCallback, useEffect, useRef, useState } from 'react';
import { largestFile, TOO_LARGE } from '@/lib/base/limits';
import { errorText } from '@/lib/base/words';
import { type Change, type Desk, EMPTY_DESK, receive, receiveSeveral, replacing } from './desk';
import { type Editable, editableToBlob, textToEditable } from './editable';
import { forgetDisplaced, restore, saveBatch, saveContext, saveInput } from './storage';
import { useWorker } from './use-analysis';
import type { NamedMessage, Work } from './work';

// More than this at once, into an empty box, was not typed.
const LONGEST_TYPED = 40;

/** The address bar holds mail only while it shows the link that was opened. */
const dropFragment = () => location.hash && history.replaceState(null, '', location.pathname);
const hasLink = () => /^#v\d*/.test(location.hash);

const toTable: Change = (desk) =>
  desk.batch && desk.work.input.size
    ? replacing(desk, { options: desk.batchOptions ?? {}, keptOptions: false }, { batch: desk.batch, previous: null })
    : desk;

function useSaving({ work, batch }: Desk, restored: boolean): void {
  useEffect(() => void (restored && saveInput(work.input)), [restored, work.input]);
  useEffect(() => void (restored && saveContext(work)), [restored, work]);
  useEffect(() => void (restored && saveBatch(batch)), [restored, batch]);
}

/** What is open in the debugger, and the ways in which it gets there. */
export function useWork() {
  // A worker of its own, so that opening new input never waits for the analysis that it will cancel.
  const opener = useWorker();
  const [desk, setDesk] = useState(EMPTY_DESK);
  const [restored, setRestored] = useState(false);
  const turn = useRef(0);
  useSaving(desk, restored);

  /** Runs slow work that makes a change to the desk, unless something newer was given meanwhile. */
  const inTurn = useCallback(async (prepare: () => Promise<Change>, { isLink = false } = {}) => {
    if (!isLink) dropFragment();
    const mine = ++turn.current;
    const change = await prepare().catch((error: unknown) => (desk: Desk) => ({ ...desk, error: errorText(error) }));
    if (turn.current === mine) setDesk(change);
  }, []);

  useEffect(() => {
    const openLink = async (): Promise<Change> => {
      const change = await receive(opener, new Blob([location.href]));
      // A link that cannot be opened goes into the box even so, since the address bar is no place to mend it.
      return (desk) => change(replacing(desk, {}));
    };
    const start = async (): Promise<Change> => {
      const [saved, change] = await Promise.all([restore(), hasLink() ? openLink() : null]);
      return (desk) => change?.({ ...desk, ...saved }) ?? { ...desk, ...saved };
    };
    void inTurn(start, { isLink: true }).then(() => setRestored(true));
    const listening = new AbortController();
    addEventListener('hashchange', () => hasLink() && inTurn(openLink, { isLink: true }), listening);
    addEventListener('popstate', () => setDesk(toTable), listening);
    return () => listening.abort();
  }, [inTurn, opener]);

  const paste = useCallback((text: string) => inTurn(() => receive(opener, new Blob([text]))), [inTurn, opener]);

  const openFiles = useCallback(
    (files: readonly File[]) =>
      inTurn(async () => {
        const [first, second] = files;
        if (!first || second) return receiveSeveral(opener, files);
        if (first.size > largestFile(first.name)) throw new Error(`${first.name}: ${TOO_LARGE}`);
        // A copy, since a File stops being readable once it is saved again on disk.
        return receive(opener, await opener.call('copy', first), { name: first.name });
      }),
    [inTurn, opener],
  );

  const update = useCallback((changes: Partial<Work>) => {
    dropFragment();
    const chosen = changes.options && { keptOptions: false };
    setDesk((desk) => ({ ...desk, error: null, note: null, work: { ...desk.work, ...chosen, ...changes } }));
  }, []);

  const set = (change: Change) => {
    dropFragment();
    turn.current++;
    setDesk(change);
  };

  const { work } = desk;
  return {
    ...desk,
    update,
    paste,
    openFiles,
    addKeys: (keys: Work['keys']) => update({ keys: { ...work.keys, ...keys } }),
    /** Takes what was typed into the box. */
    edit(text: string, { encoding, lineEnd }: Editable) {
      if (!text) return set((desk) => replacing(desk, {}));
      const editable = { text, encoding, lineEnd };
      const input = editableToBlob(editable);
      const view = { ...work.view, tab: 'source' };
      // Until the box holds mail, its text may yet turn out to be a link, a case or keys.
      const unopened = work.unopened || !work.input.size;
      const isTyped = text.length - (work.editable?.text.length ?? 0) <= LONGEST_TYPED;
      if (unopened) void inTurn(() => receive(opener, input, { view: isTyped ? view : {} }));
      else turn.current++;
      update({ editable: textToEditable(text) && editable, input, unopened, view });
    },
    openExample: (id: string, name: string) =>
      inTurn(async () => {
        const response = await fetch(`/examples/${id}.dkim2.json`).catch(() => null);
        if (!response?.ok) throw new Error('The example could not be loaded: the debugger’s server did not answer.');
        return receive(opener, await response.blob(), { name, origin: 'example' });
      }),
    openFromBatch: ({ name, input }: NamedMessage) =>
      inTurn(async () => {
        const change = await receive(opener, input, { name });
        // So that the browser's Back returns to the table.
        if (!history.state?.row) history.pushState({ row: true }, '');
        return (desk) => {
          const opened = change(desk);
          return {
            ...opened,
            batch: desk.batch,
            batchOptions: desk.work.options,
            work: { ...opened.work, keptOptions: false },
          };
        };
      }),
    backToBatch: () => (history.state?.row ? history.back() : set(toTable)),
    clear() {
      forgetDisplaced();
      set((desk) => replacing(desk, { options: {}, keys: {}, keptOptions: false }));
    },
    undo: () => set((desk) => replacing(desk, desk.previous ?? {}, { previous: null })),
  };
}

export type Workspace = ReturnType<typeof useWork>;
