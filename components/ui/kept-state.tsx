'use client';
import { createContext, type ReactNode, use, useState } from 'react';

interface KeptState {
  values: Readonly<Record<string, unknown>>;
  onChange(key: string, value: unknown): void;
}

const Context = createContext<KeptState | null>(null);

/** Holds the state of the components inside it, so that it outlasts a change of tab, and can be saved. */
export function KeptStateProvider({ children, ...kept }: KeptState & { children: ReactNode }) {
  return <Context value={kept}>{children}</Context>;
}

/** `useState` whose value is held by the `KeptStateProvider` around it, if there is one. */
export function useKeptState<Value>(key: string, initial: Value): [Value, (value: Value) => void] {
  const kept = use(Context);
  const own = useState(initial);
  if (!kept) return own;
  return [key in kept.values ? (kept.values[key] as Value) : initial, (value) => kept.onChange(key, value)];
}
