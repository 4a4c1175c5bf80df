'use client';
import { createContext, type ReactNode, use, useState } from 'react';

const Context = createContext<[string | null, (location: string | null) => void]>([null, () => {}]);

export function HighlightProvider({ children }: { children: ReactNode }) {
  return <Context value={useState<string | null>(null)}>{children}</Context>;
}

/** The location of the tag that holds a hash or a signature: `m2.h` for `m2.body`. Other locations stay as they are. */
const tagLocationOf = (location: string): string =>
  location.startsWith('dkim')
    ? location.replace(/\.header$/, '.b').replace(/\.body$/, '.bh')
    : location.replace(/^([^.]+)\.(?:header|body)$/, '$1.h').replace(/^([^.]+)\.signature$/, '$1.s');

const contains = (outer: string, inner: string): boolean =>
  inner === outer || inner.startsWith(`${outer}.`) || inner.startsWith(`${outer}[`);

/** Makes props for an element at a location. Hovering or focusing it highlights all elements at that location. */
export function useHighlight() {
  const [highlighted, setHighlighted] = use(Context);
  return (location: string | undefined) => {
    if (!location) return {};
    const own = tagLocationOf(location);
    const on = () => setHighlighted(own);
    const off = () => setHighlighted(null);
    const isHighlighted = highlighted !== null && (contains(highlighted, own) || contains(own, highlighted));
    return { 'data-highlight': isHighlighted, onMouseEnter: on, onMouseLeave: off, onFocus: on, onBlur: off };
  };
}
