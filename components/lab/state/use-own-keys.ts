import { useEffect, useState } from 'react';
import type { OwnKey } from '@/lib/lab/keys/own-key';

/** The user's private keys. They live in this state alone, and end with the page. */
export function useOwnKeys() {
  const [keys, setKeys] = useState<OwnKey[]>([]);
  const [unsaved, setUnsaved] = useState<OwnKey[]>([]);
  const atRisk = unsaved.length > 0;
  useEffect(() => {
    if (!atRisk) return;
    const askFirst = (event: Event) => event.preventDefault();
    addEventListener('beforeunload', askFirst);
    return () => removeEventListener('beforeunload', askFirst);
  }, [atRisk]);

  const without = (key: OwnKey) => (list: OwnKey[]) => list.filter((other) => other !== key);
  return {
    keys,
    /** Generated here, and not yet downloaded. */
    unsaved,
    add(key: OwnKey, isNew: boolean) {
      if (keys.some(({ name }) => name === key.name))
        throw new Error(`There is a key at ${key.name} already. Choose another selector, or remove that key.`);
      setKeys((list) => [...list, key]);
      if (isNew) setUnsaved((list) => [...list, key]);
    },
    markSaved: (key: OwnKey) => setUnsaved(without(key)),
    remove(key: OwnKey) {
      setKeys(without(key));
      setUnsaved(without(key));
    },
  };
}

export type OwnKeys = ReturnType<typeof useOwnKeys>;
