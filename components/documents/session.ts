// The tab's session storage, which the browser may have switched off or filled.

export function sessionKeys(): string[] {
  try {
    return Array.from({ length: sessionStorage.length }, (_, index) => sessionStorage.key(index) ?? '');
  } catch {
    return [];
  }
}

export function readSession(key: string): string | null {
  try {
    return sessionStorage.getItem(key);
  } catch {
    return null;
  }
}

/** Null removes the item. If the text is refused, so that this returns false, the older text is gone too. */
export function writeSession(key: string, text: string | null): boolean {
  try {
    sessionStorage.removeItem(key);
    if (text !== null) sessionStorage.setItem(key, text);
    return true;
  } catch {
    return false;
  }
}

export const sessionCharacters = (): number =>
  sessionKeys().reduce((sum, key) => sum + (readSession(key)?.length ?? 0), 0);
