// The tab's own copy of the work, so that a reload keeps it. Session storage ends with the tab.
import { bytesToBase64, decodeBase64 } from '@/lib/base/base64';
import { blobOf, bytesOf } from '@/lib/base/blob';
import { inputOf, type NamedMessage, wholeFile } from '@/lib/hosts/worker/named-message';
import type { History } from '@/lib/intake/history';
import { blobToEditable } from './editable';
import type { DebuggerState } from './reducer';
import { NO_WORK, usesOwnSettings, type Work } from './work';

const KEYS = { context: 'dkim2-work', input: 'dkim2-input', table: 'dkim2-table' };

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

/** The sender's copy is not kept: it can be dropped again. */
export function saveContext({ input, editable: _editable, sent: _sent, ...work }: Work, pastedKeys: Work['keys']) {
  const isWorthKeeping = input.size > 0 || Object.keys(pastedKeys).length > 0;
  return store(KEYS.context, isWorthKeeping ? JSON.stringify({ work, pastedKeys }) : null);
}

export function saveTable(messages: readonly NamedMessage[] | null) {
  const fits = messages && messages.reduce((sum, { start, end }) => sum + end - start, 0) <= LARGEST_KEPT;
  const entries =
    fits &&
    Promise.all(messages.map(async (message) => [message.name, await encode(inputOf(message)), message.history]));
  return store(KEYS.table, entries ? entries.then((list) => JSON.stringify(list)) : null);
}

const readContext = (prefix: string): { work?: Work; pastedKeys?: Work['keys'] } =>
  JSON.parse(sessionStorage.getItem(prefix + KEYS.context) ?? '{}');

/** Null if there was none, or it was too large to keep. */
async function readWork(prefix: string): Promise<Work | null> {
  const input = decode(sessionStorage.getItem(prefix + KEYS.input) ?? '');
  const { work } = readContext(prefix);
  return work && input.size ? { ...NO_WORK, ...work, input, editable: await blobToEditable(input) } : null;
}

const DISPLACED = 'displaced-';

/** Moves the user's own message aside before another page puts its message there. */
export function displaceWork(): void {
  try {
    const { work } = readContext('');
    if (!work || !usesOwnSettings(work.source)) return;
    for (const key of [KEYS.input, KEYS.context]) void store(DISPLACED + key, sessionStorage.getItem(key));
  } catch {
    // Without storage there is nothing to keep.
  }
}

export function forgetDisplaced(): void {
  for (const key of [KEYS.input, KEYS.context]) void store(DISPLACED + key, null);
}

export async function restore(): Promise<Partial<DebuggerState>> {
  try {
    const { pastedKeys = {} } = readContext('');
    const entries: [string, string, History][] | null = JSON.parse(sessionStorage.getItem(KEYS.table) ?? 'null');
    const messages = entries?.map(([name, text, history]) => wholeFile(name, decode(text), history));
    return {
      pastedKeys,
      work: (await readWork('')) ?? { ...NO_WORK, keys: pastedKeys },
      previous: await readWork(DISPLACED),
      table: messages ? { messages, options: {} } : null,
    };
  } catch {
    return {};
  }
}
