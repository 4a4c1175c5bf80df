// Storage may be blocked or full. The page then works until it is closed.
import type { KeyAnswer } from '@/lib/protocol/keys/source';

const SECRET = 'dkim2-inbox-secret';
const KEYS = 'dkim2-inbox-keys';

export type Keys = Readonly<Record<string, KeyAnswer>>;

function attempt<Result>(action: () => Result): Result | null {
  try {
    return action();
  } catch {
    return null;
  }
}

export function newSecret(): string {
  const octets = crypto.getRandomValues(new Uint8Array(24));
  return Array.from(octets, (octet) => octet.toString(16).padStart(2, '0')).join('');
}

/** The secret outlives the tab, because its address gets written into a signer's settings. */
export const savedSecret = (): string | null => attempt(() => localStorage.getItem(SECRET));

export function saveSecret(secret: string): void {
  attempt(() => localStorage.setItem(SECRET, secret));
}

export const savedKeys = (): Keys => attempt(() => JSON.parse(sessionStorage.getItem(KEYS) ?? '{}')) ?? {};

export function saveKeys(keys: Keys): void {
  attempt(() => sessionStorage.setItem(KEYS, JSON.stringify(keys)));
}
