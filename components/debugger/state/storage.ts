// Saves the debugger's state in session storage, so that it survives a reload and ends with the tab.
import { bytesToBase64, decodeBase64 } from '@/lib/base/base64';
import { blobOf, bytesOf } from '@/lib/base/blob';
import { inputOf, type NamedMessage, wholeFile } from '@/lib/hosts/worker/named-message';
import type { History } from '@/lib/intake/history';
import type { DebuggerState } from './debugger-state';
import { blobToEditable } from './editable';
import { type LoadedMessage, NO_MESSAGE, usesUserSettings } from './loaded-message';

const KEYS = { context: 'dkim2-work', input: 'dkim2-input', table: 'dkim2-table' };

/** Browsers give session storage about five million characters. */
export const LARGEST_KEPT = 1_500_000;

const encode = async (blob: Blob) => bytesToBase64(await bytesOf(blob));
const decode = (text: string) => blobOf(decodeBase64(text)?.bytes ?? '');

const latestWrites = new Map<string, unknown>();

/** Null removes the entry. Of two writes under way, the later wins. */
async function write(key: string, value: string | null | Promise<string>): Promise<boolean> {
  latestWrites.set(key, value);
  try {
    const text = value instanceof Promise ? await value : value;
    if (latestWrites.get(key) !== value) return false;
    sessionStorage.removeItem(key);
    if (text !== null) sessionStorage.setItem(key, text);
    return true;
  } catch {
    // Storage may be full or switched off. The message is still on the page.
    return false;
  }
}

export const saveInput = (input: Blob) =>
  write(KEYS.input, input.size && input.size <= LARGEST_KEPT ? encode(input) : null);

/** Saves all but the input itself and the sender's copy, which can be dropped again. */
export function saveContext(
  { input, editable: _editable, sent: _sent, ...message }: LoadedMessage,
  pastedKeys: LoadedMessage['keys'],
) {
  const isWorthKeeping = input.size > 0 || Object.keys(pastedKeys).length > 0;
  return write(KEYS.context, isWorthKeeping ? JSON.stringify({ work: message, pastedKeys }) : null);
}

async function tableToText(messages: readonly NamedMessage[]): Promise<string> {
  const entries = messages.map(async (message) => [message.name, await encode(inputOf(message)), message.history]);
  return JSON.stringify(await Promise.all(entries));
}

export function saveTable(messages: readonly NamedMessage[] | null) {
  const fits = messages && messages.reduce((sum, { start, end }) => sum + end - start, 0) <= LARGEST_KEPT;
  return write(KEYS.table, fits ? tableToText(messages) : null);
}

function readContext(prefix: string): { message?: LoadedMessage; pastedKeys?: LoadedMessage['keys'] } {
  const { work: message, pastedKeys } = JSON.parse(sessionStorage.getItem(prefix + KEYS.context) ?? '{}');
  return { message, pastedKeys };
}

/** Null if there was none, or it was too large to keep. */
async function readMessage(prefix: string): Promise<LoadedMessage | null> {
  const input = decode(sessionStorage.getItem(prefix + KEYS.input) ?? '');
  const { message } = readContext(prefix);
  return message && input.size ? { ...NO_MESSAGE, ...message, input, editable: await blobToEditable(input) } : null;
}

const PREVIOUS_PREFIX = 'displaced-';

/** Before another page overwrites the user's message, copies it to where "Restore the last message" finds it. */
export function saveAsPrevious(): void {
  try {
    const { message } = readContext('');
    if (!message || !usesUserSettings(message.source)) return;
    for (const key of [KEYS.input, KEYS.context]) void write(PREVIOUS_PREFIX + key, sessionStorage.getItem(key));
  } catch {
    // Without storage there is nothing to keep.
  }
}

export function forgetPrevious(): void {
  for (const key of [KEYS.input, KEYS.context]) void write(PREVIOUS_PREFIX + key, null);
}

export async function restore(): Promise<Partial<DebuggerState>> {
  try {
    const { pastedKeys = {} } = readContext('');
    const entries: [string, string, History][] | null = JSON.parse(sessionStorage.getItem(KEYS.table) ?? 'null');
    const messages = entries?.map(([name, text, history]) => wholeFile(name, decode(text), history));
    return {
      pastedKeys,
      message: (await readMessage('')) ?? { ...NO_MESSAGE, keys: pastedKeys },
      previous: await readMessage(PREVIOUS_PREFIX),
      table: messages ? { messages, options: {} } : null,
    };
  } catch {
    return {};
  }
}
