import { useEffect, useState } from 'react';

export type UpdateSettings<Settings> = (changes: Partial<Settings>) => void;

function restored<Settings>(key: string, initial: Settings): Settings {
  try {
    return { ...initial, ...JSON.parse(sessionStorage.getItem(key) ?? '{}') };
  } catch {
    return initial;
  }
}

/** A figure's settings, kept for the life of the tab so that what was typed survives a visit to the debugger. */
export function useSettings<Settings>(id: string, initial: Settings): [Settings, UpdateSettings<Settings>] {
  const key = `dkim2-learn-${id}`;
  const [settings, setSettings] = useState(() => restored(key, initial));
  useEffect(() => {
    try {
      sessionStorage.setItem(key, JSON.stringify(settings));
    } catch {
      // Without storage they last until the page is left.
    }
  }, [key, settings]);
  return [settings, (changes) => setSettings((before) => ({ ...before, ...changes }))];
}
