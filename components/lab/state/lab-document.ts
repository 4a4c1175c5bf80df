// What one entry of the browser's history holds of the lab, and what of that is kept for a reload.
import type { CaseView } from '@/lib/share/case';
import type { DocumentKind } from '../../documents/document-store';
import { INITIAL_LAB, type LabState, withSource } from './lab-state';

export interface LabDocument {
  lab: LabState;
  view: CaseView;
  /** The last step that threw something away, and the lab before it. */
  undo: { undoNote: string; lab: LabState } | null;
  /** Why the last file could not be opened. */
  error: string | null;
}

export const VALUE_LABELS: Record<keyof LabState, string> = {
  source: 'the message',
  hops: 'the hops',
  records: 'the pasted keys',
  keyNames: 'the names of your keys',
};

const INITIAL: LabDocument = { lab: INITIAL_LAB, view: {}, undo: null, error: null };

export const LAB_DOCUMENT: DocumentKind<LabDocument> = {
  page: 'lab',
  initial: INITIAL,
  toValues: ({ lab, view }) => ({ ...lab, view }),
  fromValues({ view = {}, ...saved }: Partial<LabState> & { view?: CaseView }) {
    const lab = { ...INITIAL_LAB, ...saved };
    return { ...INITIAL, view, lab: saved.source ? lab : withSource(lab, INITIAL_LAB.source) };
  },
  start: (loadLast) => loadLast(),
};
