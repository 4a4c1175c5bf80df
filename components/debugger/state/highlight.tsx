'use client';
import { createContext, type ReactNode, use, useState } from 'react';

const Context = createContext<[string | null, (location: string | null) => void]>([null, () => {}]);

export function HighlightProvider({ children }: { children: ReactNode }) {
  return <Context value={useState<string | null>(null)}>{children}</Context>;
}

/** A hash or signature stands in a tag: `m2.body` in `m2.h`. */
const bytesOf = (location: string): string =>
  location.startsWith('dkim')
    ? location.replace(/\.header$/, '.b').replace(/\.body$/, '.bh')
    : location.replace(/^([^.]+)\.(?:header|body)$/, '$1.h').replace(/^([^.]+)\.signature$/, '$1.s');

const contains = (outer: string, inner: string): boolean =>
  inner === outer || inner.startsWith(`${outer}.`) || inner.startsWith(`${outer}[`);

/** Returns props that make an element light up whatever shares its location, and be lit in turn. */
export function useHighlight() {
  const [highlighted, setHighlighted] = use(Context);
  return (location: string | undefined) => {
    if (!location) return {};
    const own = bytesOf(location);
    const on = () => setHighlighted(own);
    const off = () => setHighlighted(null);
    const isHighlighted = highlighted !== null && (contains(highlighted, own) || contains(own, highlighted));
    return { 'data-highlight': isHighlighted, onMouseEnter: on, onMouseLeave: off, onFocus: on, onBlur: off };
  };
}
