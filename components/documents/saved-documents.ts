// The documents of this tab, each one item of session storage.
import { loadValue, type SavedValue, saveValue, type WhyNotKept } from './saved-value';
import { readSession, sessionKeys, writeSession } from './session';

/**
 * A document's values, by name. They are kept apart, so that a change to one does not write the others again.
 * One that takes long to prepare may be a promise.
 */
export type Values = Record<string, unknown>;

export interface DocumentId {
  page: string;
  /** Higher for an entry that is later in the tab's history. */
  order: number;
}

/** The names of the values that are not kept, and why. With no names, it is the whole document. */
export interface NotKept {
  names: string[];
  why: WhyNotKept;
}

export const ALL_LOST: NotKept = { names: [], why: 'storage' };

const PREFIX = 'dkim2-document ';
// No browser keeps more history entries than this for a tab.
const MOST_DOCUMENTS = 100;

const keyOf = ({ page, order }: DocumentId): string => `${PREFIX}${page} ${order}`;
const lastShownKey = (page: string): string => `dkim2-last-shown ${page}`;

/** Stands for the newest write to each key. An older write that is still under way gives up. */
const writes = new Map<string, object>();

function savedIds(): DocumentId[] {
  const keys = new Set([...sessionKeys(), ...writes.keys()].filter((key) => key.startsWith(PREFIX)));
  const ids = [...keys].map((key) => key.split(' ')).map(([, page = '', order]) => ({ page, order: Number(order) }));
  return ids.sort((a, b) => a.order - b.order);
}

export const isSaved = (id: DocumentId): boolean => readSession(keyOf(id)) !== null;

/** The document that a page showed last. A link to the page goes on with it. */
export function lastShown(page: string): DocumentId | null {
  const order = readSession(lastShownKey(page));
  return order === null ? null : { page, order: Number(order) };
}

export const setLastShown = ({ page, order }: DocumentId): boolean => writeSession(lastShownKey(page), String(order));

export function forgetDocument(id: DocumentId): void {
  writes.delete(keyOf(id));
  writeSession(keyOf(id), null);
}

export function forgetDocumentsOf(page: string): void {
  for (const id of savedIds()) if (id.page === page) forgetDocument(id);
  forgetLastShown(page);
}

export const forgetLastShown = (page: string): boolean => writeSession(lastShownKey(page), null);

/** The id for a new history entry. The browser drops the entries ahead of `after`, so their documents go too. */
export function newDocumentId(page: string, after = Number.POSITIVE_INFINITY): DocumentId {
  const ids = savedIds();
  const unreachable = ids.filter(({ order }, index) => order > after || index <= ids.length - MOST_DOCUMENTS);
  for (const id of unreachable) if (id.order !== lastShown(id.page)?.order) forgetDocument(id);
  // The clock orders entries that have nothing saved. The others stay in order even if it is put back.
  const highest = Math.max(ids.at(-1)?.order ?? 0, Number.isFinite(after) ? after : 0);
  return { page, order: Math.max(Date.now(), highest + 1) };
}

function notKeptOf(outcomes: readonly (readonly [name: string, why: WhyNotKept | null])[]): NotKept | null {
  const failed = outcomes.filter(([, why]) => why);
  const why = failed[0]?.[1];
  return why ? { names: failed.map(([name]) => name), why } : null;
}

/** Resolves when all of it has been written, with what could not be. */
export async function saveDocument(id: DocumentId, values: Values): Promise<NotKept | null> {
  const key = keyOf(id);
  writes.set(key, values);
  const savings = await Promise.all(
    Object.entries(values).map(async ([name, value]) => ({ name, ...(await saveValue(await value)) })),
  );
  if (writes.get(key) !== values) return null;
  writes.delete(key);
  // This does not wait for the vault. A reload before it is done then finds a value missing, not an older document.
  const text = JSON.stringify(Object.fromEntries(savings.map(({ name, saved }) => [name, saved])));
  if (!writeSession(key, text)) return ALL_LOST;
  return notKeptOf(await Promise.all(savings.map(async ({ name, outcome }) => [name, await outcome] as const)));
}

/** Reads all of a document's values, or `only` some. Those that were not kept are left out. */
export async function loadDocument(
  id: DocumentId,
  only?: readonly string[],
): Promise<{ values: Values; notKept: NotKept | null }> {
  const text = readSession(keyOf(id));
  if (text === null) return { values: {}, notKept: ALL_LOST };
  const values: Values = {};
  const wanted = Object.entries<SavedValue>(JSON.parse(text)).filter(([name]) => only?.includes(name) ?? true);
  const outcomes = wanted.map(async ([name, saved]) => {
    try {
      values[name] = await loadValue(saved);
      return [name, null] as const;
    } catch {
      return [name, 'notKept' in saved ? saved.notKept : 'storage'] as const;
    }
  });
  return { values, notKept: notKeptOf(await Promise.all(outcomes)) };
}
