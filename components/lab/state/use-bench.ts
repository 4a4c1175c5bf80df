import { useCallback, useEffect, useRef, useState } from 'react';
import { largestFile, TOO_LARGE } from '@/lib/base/limits';
import { errorText } from '@/lib/base/words';
import { blobToEditable, textToEditable } from '../../debugger/state/editable';
import { type Bench, FIRST_BENCH, type HopForm, restoreBench, type Source, saveBench } from './bench';
import { useLabWorker } from './use-lab-worker';

interface State {
  bench: Bench;
  /** The last step that threw something away, and the bench before it. */
  undo: { step: string; bench: Bench } | null;
  /** Why the last file could not be opened. */
  error: string | null;
}

/** The message and the hops, and the ways in which they change. */
export function useBench() {
  const opener = useLabWorker();
  const [state, setState] = useState<State>({ bench: FIRST_BENCH, undo: null, error: null });
  const [restored, setRestored] = useState(false);
  const turn = useRef(0);

  useEffect(() => {
    void restoreBench().then((bench) => {
      // Whatever was done before the page woke up wins over what was stored.
      setState((now) => (now.bench === FIRST_BENCH ? { ...now, bench } : now));
      setRestored(true);
    });
  }, []);
  useEffect(() => void (restored && saveBench(state.bench)), [restored, state.bench]);

  /** A change that names its `step` can be undone, until the next change. */
  const change = useCallback((make: (bench: Bench) => Partial<Bench>, step?: string) => {
    turn.current++;
    setState(({ bench }) => ({
      bench: { ...bench, ...make(bench) },
      undo: step ? { step, bench } : null,
      error: null,
    }));
  }, []);

  const replaceSource = useCallback(
    (source: Source) => change(() => ({ source }), 'The message was replaced.'),
    [change],
  );

  const openFiles = useCallback(
    async ([file, another]: readonly File[]) => {
      if (!file) return;
      const mine = ++turn.current;
      try {
        if (another) throw new Error('The lab takes one message at a time.');
        if (file.size > largestFile(file.name)) throw new Error(TOO_LARGE.replace(/\. .*/, '.'));
        // A copy, since a File stops being readable once it is saved again on disk.
        const input = new Blob([await file.arrayBuffer()]);
        await opener.call('vet', input);
        const editable = await blobToEditable(input);
        if (turn.current === mine) replaceSource({ name: file.name, input, editable });
      } catch (error) {
        setState((now) => ({ ...now, error: `${file.name}: ${errorText(error)}` }));
      }
    },
    [opener, replaceSource],
  );

  const paste = useCallback(
    (text: string) => replaceSource({ name: null, input: new Blob([text]), editable: textToEditable(text) }),
    [replaceSource],
  );

  return {
    ...state,
    restored,
    change,
    replaceSource,
    openFiles,
    paste,
    changeHop: (id: number, changes: Partial<HopForm>, step?: string) =>
      change(({ hops }) => ({ hops: hops.map((hop) => (hop.id === id ? { ...hop, ...changes } : hop)) }), step),
    takeBack: () => change((bench) => state.undo?.bench ?? bench),
  };
}

export type BenchControls = ReturnType<typeof useBench>;
