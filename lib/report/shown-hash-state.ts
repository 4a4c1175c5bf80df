import type { InstanceReport } from './schema.ts';

/** The state to show for a hash. One that matches is no pass while no signature covers its instance. */
export function shownHashState<State>(
  { signedBy }: Pick<InstanceReport, 'signedBy'>,
  state: State,
): State | 'unchecked' {
  return state === 'pass' && signedBy === null ? 'unchecked' : state;
}
