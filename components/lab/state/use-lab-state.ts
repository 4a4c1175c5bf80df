import { useCallback, useEffect, useRef, useState } from 'react';
import { largestFile, TOO_LARGE } from '@/lib/base/limits';
import { errorText } from '@/lib/base/words';
import { blobToEditable, textToEditable } from '../../debugger/state/editable';
import { type HopForm, INITIAL_LAB, type LabSource, type LabState, restoreLab, saveLab } from './lab-state';
import { useLabWorker } from './use-lab-worker';

interface LabWithUndo {
  lab: LabState;
  /** The last step that threw something away, and the lab before it. */
  undo: { undoNote: string; lab: LabState } | null;
  /** Why the last file could not be opened. */
  error: string | null;
}

/** The message and the hops, and the functions that update them. */
export function useLabState() {
  const opener = useLabWorker();
  const [state, setState] = useState<LabWithUndo>({ lab: INITIAL_LAB, undo: null, error: null });
  const [restored, setRestored] = useState(false);
  // Counts edits, so that a file that is slow to open does not overwrite a later edit.
  const edits = useRef(0);

  useEffect(() => {
    void restoreLab().then((lab) => {
      // Keep any edit that the user made before the stored state was loaded.
      setState((now) => (now.lab === INITIAL_LAB ? { ...now, lab } : now));
      setRestored(true);
    });
  }, []);
  useEffect(() => void (restored && saveLab(state.lab)), [restored, state.lab]);

  /** With an `undoNote`, the page shows that note and offers Undo, until the next update. */
  const update = useCallback((make: (lab: LabState) => Partial<LabState>, undoNote?: string) => {
    edits.current++;
    setState(({ lab }) => ({
      lab: { ...lab, ...make(lab) },
      undo: undoNote ? { undoNote, lab } : null,
      error: null,
    }));
  }, []);

  const replaceSource = useCallback(
    (source: LabSource) => update(() => ({ source }), 'The message was replaced.'),
    [update],
  );

  const openFiles = useCallback(
    async ([file, another]: readonly File[]) => {
      if (!file) return;
      const editsAtStart = ++edits.current;
      try {
        if (another) throw new Error('The lab takes one message at a time.');
        if (file.size > largestFile(file.name)) throw new Error(TOO_LARGE.replace(/\. .*/, '.'));
        // A copy, since a File stops being readable once it is saved again on disk.
        const input = new Blob([await file.arrayBuffer()]);
        await opener.call('assertSignable', input);
        const editable = await blobToEditable(input);
        if (edits.current === editsAtStart) replaceSource({ name: file.name, input, editable });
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
    update,
    replaceSource,
    openFiles,
    paste,
    updateHop: (id: number, changes: Partial<HopForm>, undoNote?: string) =>
      update(({ hops }) => ({ hops: hops.map((hop) => (hop.id === id ? { ...hop, ...changes } : hop)) }), undoNote),
    undoLastStep: () => update((lab) => state.undo?.lab ?? lab),
  };
}

export type LabControls = ReturnType<typeof useLabState>;
