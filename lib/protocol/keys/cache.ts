import { LRUCache } from 'lru-cache';
import type { KeyAnswer } from './source.ts';

/** Like a key source, but it can be told not to answer from memory. */
export type RefreshableSource = (name: string, fresh?: boolean) => Promise<KeyAnswer>;

export interface CacheTimes {
  /** Milliseconds for which an answer is kept, and a failure. */
  answer: number;
  failure: number;
}

export interface CachedSource extends RefreshableSource {
  /** Whether this look-up would have to ask the source behind the cache. */
  mustAsk(name: string, fresh: boolean): boolean;
}

const MOST_NAMES = 2000;
const MOST_CHARACTERS = 4_000_000;

/** Keeps answers for a short while, and lets identical look-ups in flight share one question. */
export function cachedSource(ask: RefreshableSource, times: CacheTimes): CachedSource {
  const answers = new LRUCache<string, KeyAnswer>({
    max: MOST_NAMES,
    maxSize: MOST_CHARACTERS,
    sizeCalculation: (answer) => JSON.stringify(answer).length,
  });
  const inFlight = new Map<string, Promise<KeyAnswer>>();
  const mustAsk = (name: string, fresh: boolean) => !inFlight.has(name) && (fresh || !answers.has(name));
  const lookUp: RefreshableSource = async (name, fresh = false) => {
    if (fresh) answers.delete(name);
    const known = answers.get(name) ?? inFlight.get(name);
    if (known) return known;
    const question = ask(name, fresh).finally(() => inFlight.delete(name));
    inFlight.set(name, question);
    const answer = await question;
    const ttl = 'error' in answer ? times.failure : times.answer;
    if (ttl) answers.set(name, answer, { ttl });
    return answer;
  };
  return Object.assign(lookUp, { mustAsk });
}

/** The same source, but its first answer for each name is a fresh one. */
export function refreshing(source: RefreshableSource): RefreshableSource {
  const refreshed = new Set<string>();
  return (name, fresh = false) => {
    const isFirst = !refreshed.has(name);
    refreshed.add(name);
    return source(name, fresh || isFirst);
  };
}
