import { beforeEach, expect, test, vi } from 'vitest';
import { Vault } from '@/lib/hosts/worker/vault';
import { memoryDatabase } from '@/lib/testing/memory-database';
import { DocumentStore } from './document-store';

const browser = vi.hoisted(() => ({ vault: null, puts: 0 }));
vi.mock('@/lib/hosts/worker/vault-client', () => ({
  vault: {
    call(method, ...args) {
      if (method === 'put') browser.puts++;
      return browser.vault[method](...args);
    },
  },
}));

class History {
  entries = [null];
  at = 0;
  get state() {
    return this.entries[this.at];
  }
  replaceState(state) {
    this.entries[this.at] = structuredClone(state);
  }
  pushState(state) {
    this.entries.splice(++this.at, this.entries.length, structuredClone(state));
  }
}

let session: Map<string, string>;
let quota: number;

beforeEach(() => {
  session = new Map();
  quota = 5_000_000;
  Object.assign(browser, { vault: new Vault(memoryDatabase()), puts: 0 });
  vi.stubGlobal('History', History);
  vi.stubGlobal('history', new History());
  vi.stubGlobal('location', { hash: '', pathname: '/' });
  vi.stubGlobal('addEventListener', () => {});
  vi.stubGlobal('removeEventListener', () => {});
  vi.stubGlobal('sessionStorage', {
    get length() {
      return session.size;
    },
    key: (index) => [...session.keys()][index],
    getItem: (key) => session.get(key) ?? null,
    removeItem: (key) => session.delete(key),
    setItem(key, text) {
      if ([...session.values()].reduce((sum, { length }) => sum + length, text.length) > quota) throw new Error('Full');
      session.set(key, text);
    },
  });
});

const EMPTY = { input: null, tab: 'first' };
const docOf = (text) => ({ ...EMPTY, input: new Blob([text]) });
const textOf = (store) => store.shown.doc.input?.text() ?? null;
const LARGE = 'Subject: confidential\r\n'.repeat(20_000);

/** A new store on the current entry, as after a reload. */
async function load(page = 'debugger') {
  const store = new DocumentStore({
    page,
    initial: EMPTY,
    toValues: (doc) => (doc.input ? doc : null),
    fromValues: (values) => ({ ...EMPTY, ...values }),
    start: (loadLast) => loadLast(),
  });
  await store.visit();
  return store;
}

async function open(store, ...texts) {
  for (const text of texts) await store.push(docOf(text));
}

async function go(store, steps) {
  history.at += steps;
  await store.visit();
  return textOf(store);
}

function followLink(page) {
  history.pushState(null);
  return load(page);
}

test('each entry gets its own document back, before and after a reload', async () => {
  const store = await load();
  await open(store, 'one', LARGE, 'three');
  for (const shown of [store, await load()]) {
    expect([await go(shown, -2), await go(shown, -1), await go(shown, 2), await go(shown, 1)]).toEqual([
      'one',
      null,
      LARGE,
      'three',
    ]);
    expect(shown.shown.lost).toBeNull();
  }
});

test('a change stays in its entry, and does not store large input again', async () => {
  const store = await load();
  await open(store, 'one', LARGE);
  await store.replace({ ...store.shown.doc, tab: 'second' });
  const reloaded = await load();
  await reloaded.replace({ ...reloaded.shown.doc, tab: `${reloaded.shown.doc.tab} again` });
  expect([(await load()).shown.doc.tab, history.entries.length, browser.puts]).toEqual(['second again', 3, 1]);
  await go(reloaded, -1);
  expect(reloaded.shown.doc.tab).toBe('first');
});

test('the history holds none of the work, and session storage none of what is large', async () => {
  await open(await load(), LARGE);
  expect(JSON.stringify([history.entries, [...session]]).length).toBeLessThan(1000);
});

test('a file keeps its name and octets, and an undefined setting stays', async () => {
  const file = new File([Uint8Array.of(0, 0xff, 13)], 'mine.bin');
  await (await load()).push({ input: new Blob(['x']), tab: { draft: undefined, files: [new Blob(['ab']), file] } });
  const { tab } = (await load()).shown.doc;
  expect([Object.keys(tab), await tab.files[0].text(), tab.files[1].name]).toEqual([
    ['draft', 'files'],
    'ab',
    'mine.bin',
  ]);
  expect([...new Uint8Array(await tab.files[1].arrayBuffer())]).toEqual([0, 0xff, 13]);
});

test('a link to a page goes on with a copy of what that page showed last', async () => {
  const store = await load();
  await open(store, 'one', 'two');
  await go(store, -1);
  await open(await followLink('lab'), 'lab');
  const again = await followLink('debugger');
  expect(await textOf(again)).toBe('one');
  await again.replace(docOf('edited'));
  history.at = 1;
  expect(await textOf(await load())).toBe('one');
});

test('entries that Forward no longer reaches are forgotten, but not another page’s last work', async () => {
  const store = await load();
  await open(store, 'one', 'unreachable');
  await open(await followLink('lab'), 'lab');
  await go(store, -3);
  await open(store, 'two');
  expect([...session.values()].join()).not.toContain(btoa('unreachable'));
  expect(await textOf(await followLink('lab'))).toBe('lab');
});

test('more documents than session storage holds are all kept', async () => {
  const texts = Array.from({ length: 30 }, (_, index) => `${index}`.padEnd(200_000));
  await open(await load(), ...texts);
  const store = await load();
  for (const text of texts.toReversed()) {
    expect((await textOf(store)) === text).toBe(true);
    await go(store, -1);
  }
});

test('a private key is not stored, and the rest is', async () => {
  const store = await load();
  await store.push({ ...docOf('-----BEGIN PRIVATE KEY-----\nc2VjcmV0'), tab: 'second' });
  const notKept = { names: ['input'], why: 'private-key' };
  expect(store.shown.atRisk).toEqual(notKept);
  expect((await load()).shown).toMatchObject({ doc: { input: null, tab: 'second' }, lost: notKept });
});

test('what the vault refuses is said at once and after a reload', async () => {
  browser.vault = new Vault(memoryDatabase(0));
  const store = await load();
  await open(store, 'one', LARGE);
  const notKept = { names: ['input'], why: 'storage' };
  expect(store.shown.atRisk).toEqual(notKept);
  expect((await load()).shown).toMatchObject({ doc: EMPTY, lost: notKept });
});

test('what could not be read once is still there for the next reload', async () => {
  await open(await load(), LARGE);
  vi.spyOn(browser.vault, 'get').mockRejectedValueOnce(new Error('The worker did not load.'));
  expect((await load()).shown.lost).toEqual({ names: ['input'], why: 'storage' });
  expect((await textOf(await load())) === LARGE).toBe(true);
});

test('a damaged document is reported as lost, and the page can be used', async () => {
  await open(await load(), 'one');
  for (const [key, text] of session) if (text.startsWith('{')) session.set(key, text.slice(0, 9));
  expect((await load()).shown).toMatchObject({ status: 'ready', doc: EMPTY, lost: { why: 'storage' } });
});

test('with no storage, Back works until a reload, and both are said', async () => {
  quota = 0;
  const store = await load();
  await open(store, 'one', 'two');
  expect(store.shown.atRisk).toEqual({ names: [], why: 'storage' });
  expect(await go(store, -1)).toBe('one');
  expect((await load()).shown).toMatchObject({ doc: EMPTY, lost: { why: 'storage' } });
});

test('forgetting also stops a save that is under way', async () => {
  const store = await load();
  await open(store, 'one');
  const saving = store.push(docOf('two'));
  store.forgetSaved();
  await saving;
  expect([...session]).toEqual([]);
});

test('a slow load does not replace the entry that the user went on to, and its changes are dropped', async () => {
  await open(await load(), 'one', LARGE, 'three');
  const store = await load();
  const slow = go(store, -1);
  expect(store.shown).toMatchObject({ status: 'loading', doc: EMPTY });
  store.whenReady(() => store.replace(docOf('meant for the large one')));
  await Promise.all([slow, go(store, -1)]);
  expect(await textOf(store)).toBe('one');
});

test('a change that is made while its document loads is applied to that document', async () => {
  await open(await load(), LARGE, 'two');
  const store = await load();
  const loading = go(store, -1);
  store.whenReady((doc) => store.replace({ ...doc, tab: 'second' }));
  expect([await loading, store.shown.doc.tab]).toEqual([LARGE, 'second']);
});
