// The tab's own copy of the work, so that a reload keeps it. Session storage ends with the tab.
import { bytesToBase64, decodeBase64 } from '@/lib/base/base64';
import { blobOf, bytesOf } from '@/lib/base/blob';
import { blobToEditable } from './editable';
import { inherited, type NamedMessage, NO_WORK, type Work } from './work';

const KEYS = { context: 'dkim2-context', input: 'dkim2-input', batch: 'dkim2-batch' };

/** Browsers give session storage about five million characters. */
export const LARGEST_KEPT = 1_500_000;

const encode = async (blob: Blob) => bytesToBase64(await bytesOf(blob));
const decode = (text: string) => blobOf(decodeBase64(text)?.bytes ?? '');

const latest = new Map<string, unknown>();

/** Null removes the entry. Of two writes under way, the later wins. */
async function store(key: string, value: string | null | Promise<string>): Promise<boolean> {
  latest.set(key, value);
  try {
    const text = value instanceof Promise ? await value : value;
    if (latest.get(key) !== value) return false;
    sessionStorage.removeItem(key);
    if (text !== null) sessionStorage.setItem(key, text);
    return true;
  } catch {
    // Storage may be full or switched off. The work is still on the page.
    return false;
  }
}

export const saveInput = (input: Blob) =>
  store(KEYS.input, input.size && input.size <= LARGEST_KEPT ? encode(input) : null);

export function saveContext({ id: _id, input, editable: _editable, ...context }: Work) {
  return store(KEYS.context, input.size || Object.keys(context.keys).length ? JSON.stringify(context) : null);
}

export function saveBatch(batch: readonly NamedMessage[] | null) {
  const fits = batch && batch.reduce((sum, { input }) => sum + input.size, 0) <= LARGEST_KEPT;
  const entries = fits && Promise.all(batch.map(async ({ name, input }) => [name, await encode(input)]));
  return store(KEYS.batch, entries ? entries.then((list) => JSON.stringify(list)) : null);
}

async function readWork(prefix: string): Promise<Work> {
  const input = decode(sessionStorage.getItem(prefix + KEYS.input) ?? '');
  const work: Work = { ...NO_WORK, ...JSON.parse(sessionStorage.getItem(prefix + KEYS.context) ?? '{}') };
  // A message too large to keep still leaves its pasted keys.
  return input.size ? { ...work, input, editable: await blobToEditable(input) } : { ...NO_WORK, ...inherited(work) };
}

const DISPLACED = 'displaced-';

/** Moves the saved work aside before another page puts its own there. Work that was itself handed over is not worth it. */
export function displaceWork(): void {
  try {
    if (JSON.parse(sessionStorage.getItem(KEYS.context) ?? '{"borrowed":true}').borrowed) return;
    for (const key of [KEYS.input, KEYS.context]) void store(DISPLACED + key, sessionStorage.getItem(key));
  } catch {
    // Without storage there is nothing to keep.
  }
}

export function forgetDisplaced(): void {
  for (const key of [KEYS.input, KEYS.context]) void store(DISPLACED + key, null);
}

export async function restore(): Promise<{ work: Work; previous: Work | null; batch: NamedMessage[] | null }> {
  try {
    const [work, displaced] = [await readWork(''), await readWork(DISPLACED)];
    const entries: [string, string][] | null = JSON.parse(sessionStorage.getItem(KEYS.batch) ?? 'null');
    const batch = entries?.map(([name, text]) => ({ name, input: decode(text) })) ?? null;
    return { work, previous: displaced.input.size ? displaced : null, batch };
  } catch {
    return { work: NO_WORK, previous: null, batch: null };
  }
}
