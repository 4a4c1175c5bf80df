import type { InstanceReport } from './schema.ts';

/** The state to show for a hash. A match shows as unchecked if no signature covers its instance. */
export function shownHashState<HashState>(
  { signedBy }: Pick<InstanceReport, 'signedBy'>,
  state: HashState,
): HashState | 'unchecked' {
  return state === 'pass' && signedBy === null ? 'unchecked' : state;
}
