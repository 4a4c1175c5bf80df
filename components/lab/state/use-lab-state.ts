import { useCallback, useEffect, useRef, useState } from 'react';
import { largestFile, TOO_LARGE } from '@/lib/base/limits';
import { errorText } from '@/lib/base/words';
import type { OwnKey } from '@/lib/lab/keys/own-key';
import type { CaseView } from '@/lib/share/case';
import { blobToEditable, textToEditable } from '../../debugger/state/editable';
import { useDocument } from '../../documents/use-document';
import { LAB_DOCUMENT, type LabDocument } from './lab-document';
import { type HopForm, INITIAL_LAB, type KeyName, type LabSource, type LabState, withSource } from './lab-state';
import { withKeyNames } from './missing-keys';
import { useLabWorker } from './use-lab-worker';

/** The message and the hops, and the functions that update them. */
export function useLabState(ownKeys: readonly OwnKey[]) {
  const opener = useLabWorker();
  const { doc, documents, ...shown } = useDocument(LAB_DOCUMENT);
  const [resets, setResets] = useState(0);
  // Counts edits, so that a file that is slow to open does not overwrite a later edit.
  const edits = useRef(0);

  const change = useCallback(
    (make: (doc: LabDocument) => Partial<LabDocument>) =>
      documents.whenReady((now) => documents.replace({ ...now, ...make(now) })),
    [documents],
  );
  const setView = useCallback((view: CaseView) => change(() => ({ view })), [change]);

  // The keys in memory sign in every history entry, so each entry must come to name them.
  const hasKeyNames = withKeyNames(doc.lab.keyNames, ownKeys) === doc.lab.keyNames;
  useEffect(() => {
    if (!hasKeyNames) change(({ lab }) => ({ lab: { ...lab, keyNames: withKeyNames(lab.keyNames, ownKeys) } }));
  }, [change, hasKeyNames, ownKeys]);

  /** With an `undoNote`, the page shows that note and offers Undo, until the next update. */
  function update(make: (lab: LabState) => Partial<LabState>, undoNote?: string) {
    edits.current++;
    change(({ lab }) => ({ lab: { ...lab, ...make(lab) }, undo: undoNote ? { undoNote, lab } : null, error: null }));
  }

  /** Like `update`, in a new history entry, so that Back undoes it even after later updates. */
  function startAnew(make: (lab: LabState) => LabState, noteFor: (lab: LabState) => string) {
    edits.current++;
    documents.whenReady(({ lab, view }) =>
      documents.push({ lab: make(lab), view, undo: { undoNote: noteFor(lab), lab }, error: null }),
    );
  }

  const replaceSource = (source: LabSource) =>
    startAnew(
      (lab) => withSource(lab, source),
      ({ hops }) =>
        hops.some(({ edit, tampering }) => edit || tampering)
          ? 'The message was replaced, and your edits to the old one were dropped.'
          : 'The message was replaced.',
    );

  async function openFiles([file, another]: readonly File[]) {
    if (!file) return;
    const [editsAtStart, { visit }] = [++edits.current, documents.shown];
    try {
      if (another) throw new Error('The lab takes one message at a time.');
      if (file.size > largestFile(file.name)) throw new Error(TOO_LARGE.replace(/\. .*/, '.'));
      // A copy, since a File stops being readable once it is saved again on disk.
      const input = new Blob([await file.arrayBuffer()]);
      await opener.call('assertSignable', input);
      const editable = await blobToEditable(input);
      if (edits.current === editsAtStart && documents.shown.visit === visit)
        replaceSource({ name: file.name, input, editable });
    } catch (error) {
      change(() => ({ error: `${file.name}: ${errorText(error)}` }));
    }
  }

  return {
    ...doc,
    ...shown,
    /** Changes when the text in the boxes, valid or not, no longer belongs to the lab that is shown. */
    formKey: `${shown.visit} ${resets}`,
    setView,
    update,
    replaceSource,
    openFiles,
    paste: (text: string) => replaceSource({ name: null, input: new Blob([text]), editable: textToEditable(text) }),
    updateHop: (id: number, changes: Partial<HopForm>, undoNote?: string) =>
      update(({ hops }) => ({ hops: hops.map((hop) => (hop.id === id ? { ...hop, ...changes } : hop)) }), undoNote),
    undoLastStep: () => update((lab) => doc.undo?.lab ?? lab),
    /** Stops asking for the keys that are not in memory. */
    forgetMissingKeys: () => update(() => ({ keyNames: withKeyNames([], ownKeys) })),
    forgetKey: (key: KeyName) =>
      update(({ keyNames }) => ({ keyNames: keyNames.filter(({ name }) => name !== key.name) })),
    startOver() {
      setResets(resets + 1);
      startAnew(
        () => INITIAL_LAB,
        () => 'The lab was reset.',
      );
    },
  };
}

export type LabControls = ReturnType<typeof useLabState>;
