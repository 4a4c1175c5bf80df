// One value of a document, in a form that fits session storage: the value itself, or else a ticket for the vault.
import { bytesToBase64, decodeBase64 } from '@/lib/base/base64';
import { blobOf, bytesOf } from '@/lib/base/blob';
import { bytesToOctets } from '@/lib/base/octets';
import type { VaultTicket } from '@/lib/hosts/worker/vault';
import { vault } from '@/lib/hosts/worker/vault-client';
import { holdsPrivateKey } from '@/lib/protocol/keys/holds-private-key';
import { type Packed, pack, unpack } from './pack';
import { sessionCharacters } from './session';

export type WhyNotKept = 'private-key' | 'storage';

export type SavedValue =
  | { text: string; base64: string }
  /** The vault holds the text, and then the data. */
  | { ticket: VaultTicket; textBytes: number }
  | { notKept: WhyNotKept };

interface Saving {
  saved: SavedValue;
  /** Settles when the vault has the value: with null, or with why it is not kept. */
  outcome: Promise<WhyNotKept | null>;
}

// Session storage is written at once and needs no worker, but browsers give it only about five million characters.
const LARGEST_IN_SESSION = 250_000;
const CROWDED_CHARACTERS = 2_000_000;
const LARGEST_WHEN_CROWDED = 2000;

/** Documents share values, and most changes leave most values alone. Each is packed only once. */
const savings = new WeakMap<object, Promise<Saving>>();

const isObject = (value: unknown): value is object => typeof value === 'object' && value !== null;

const settled = (saved: SavedValue): Saving => ({
  saved,
  outcome: Promise.resolve('notKept' in saved ? saved.notKept : null),
});

const fitsSession = (size: number): boolean =>
  size <= LARGEST_WHEN_CROWDED || (size <= LARGEST_IN_SESSION && sessionCharacters() < CROWDED_CHARACTERS);

let unwritten = 0;
const askBeforeLeaving = (event: Event) => event.preventDefault();

/** Until this part of saving has ended, the browser asks before it leaves the page. */
async function holdingPage<Result>(work: Promise<Result>): Promise<Result> {
  unwritten++;
  addEventListener('beforeunload', askBeforeLeaving);
  try {
    return await work;
  } finally {
    if (--unwritten === 0) removeEventListener('beforeunload', askBeforeLeaving);
  }
}

async function writeToVault(ticket: VaultTicket, blob: Blob): Promise<WhyNotKept | null> {
  try {
    await holdingPage(vault.call('put', ticket, blob));
    return null;
  } catch {
    return 'storage';
  }
}

function putInVault({ text, data }: Packed): Saving {
  const blob = new Blob([text, data]);
  const ticket = {
    id: crypto.getRandomValues(new Uint32Array(2)).join('-'),
    savedAt: Date.now(),
    size: blob.size,
    key: [...crypto.getRandomValues(new Uint8Array(32))],
  };
  return { saved: { ticket, textBytes: blob.size - data.size }, outcome: writeToVault(ticket, blob) };
}

async function startSaving(value: unknown): Promise<Saving> {
  const { text, data } = pack(value);
  const isSmall = data.size <= LARGEST_IN_SESSION;
  const bytes = data.size && isSmall ? await holdingPage(bytesOf(data)) : new Uint8Array();
  // It may have been pasted into the wrong box.
  if (holdsPrivateKey(text) || holdsPrivateKey(bytesToOctets(bytes))) return settled({ notKept: 'private-key' });
  if (fitsSession(text.length + data.size)) return settled({ text, base64: bytesToBase64(bytes) });
  return putInVault({ text, data });
}

export function saveValue(value: unknown): Promise<Saving> {
  const saving =
    (isObject(value) && savings.get(value)) || startSaving(value).catch(() => settled({ notKept: 'storage' }));
  if (isObject(value)) savings.set(value, saving);
  return saving;
}

async function read(saved: SavedValue): Promise<Packed> {
  if ('notKept' in saved) throw new Error('The value was not kept.');
  if ('text' in saved) return { text: saved.text, data: blobOf(decodeBase64(saved.base64)?.bytes ?? '') };
  const blob = await vault.call('get', saved.ticket);
  return { text: await blob.slice(0, saved.textBytes).text(), data: blob.slice(saved.textBytes) };
}

/** Throws if the value was not kept, or is gone. */
export async function loadValue(saved: SavedValue): Promise<unknown> {
  const value = unpack(await read(saved));
  if (isObject(value)) savings.set(value, Promise.resolve(settled(saved)));
  return value;
}
