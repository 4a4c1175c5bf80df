'use client';
import { createContext, type ReactNode, use, useState } from 'react';

const Context = createContext<Map<string, unknown> | null>(null);

/** Keeps the state of components that are unmounted for a while, such as a text box on a tab that is not selected. */
export function KeptStateProvider({ children }: { children: ReactNode }) {
  const [kept] = useState(() => new Map<string, unknown>());
  return <Context value={kept}>{children}</Context>;
}

/** `useState` that outlives its component for as long as a `KeptStateProvider` around it does. */
export function useKeptState<Value>(key: string, initial: Value): [Value, (value: Value) => void] {
  const kept = use(Context);
  const [value, setValue] = useState(() => (kept?.has(key) ? (kept.get(key) as Value) : initial));
  return [
    value,
    (next) => {
      kept?.set(key, next);
      setValue(next);
    },
  ];
}
