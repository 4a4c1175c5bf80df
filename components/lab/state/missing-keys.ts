// A document names the user's keys, but only the page's memory holds them. After a reload they are missing.
import { ownKeyFor } from '@/lib/lab/plan';
import type { HopForm, KeyName } from './lab-state';

/** `names` with the keys in memory added last, where `ownKeyFor` prefers them. Unchanged if it has them all. */
export function withKeyNames(names: KeyName[], keys: readonly KeyName[]): KeyName[] {
  if (keys.every((key) => names.some(({ name, algorithm }) => name === key.name && algorithm === key.algorithm)))
    return names;
  const others = names.filter(({ name }) => !keys.some((key) => key.name === name));
  // Only these members are taken, since a key also holds its secret.
  return [...others, ...keys.map(({ name, domain, selector, algorithm }) => ({ name, domain, selector, algorithm }))];
}

/** The keys that these hops signed with, and for which they would now fall back on a practice key. */
export function missingKeys(hops: readonly HopForm[], names: readonly KeyName[], keys: readonly KeyName[]): KeyName[] {
  const wanted = hops
    .filter(({ unsigned }) => !unsigned)
    .flatMap(({ domain, algorithms }) => algorithms.names.flatMap((name) => ownKeyFor(names, domain, name) ?? []));
  return [...new Set(wanted)].filter(({ domain, algorithm }) => !ownKeyFor(keys, domain, algorithm));
}
