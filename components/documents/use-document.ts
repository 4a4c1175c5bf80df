import { useEffect, useState, useSyncExternalStore } from 'react';
import { type DocumentKind, DocumentStore } from './document-store';
import { onTraverse } from './history-entry';

/** The document of the current history entry, and the store through which to change it. `kind` is read once. */
export function useDocument<Doc>(kind: DocumentKind<Doc>) {
  const [documents] = useState(() => new DocumentStore(kind));
  const readShown = () => documents.shown;
  const shown = useSyncExternalStore(documents.subscribe, readShown, readShown);
  useEffect(() => {
    const listening = new AbortController();
    onTraverse(() => void documents.visit(), listening.signal);
    void documents.visit();
    return () => listening.abort();
  }, [documents]);
  return { ...shown, documents };
}
