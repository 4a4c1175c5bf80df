// Encrypting and storing large input, away from the page's thread and from the worker that checks it.
import { createStore, delMany, get, keys, set } from 'idb-keyval';
import { serve } from './protocol.ts';
import { Vault } from './vault.ts';

const store = createStore('dkim2-debugger', 'encrypted');

serve(
  new Vault({
    get: (key) => get(key, store),
    set: (key, chunk) => set(key, chunk, store),
    keys: () => keys(store),
    delMany: (names) => delMany(names, store),
  }),
);
