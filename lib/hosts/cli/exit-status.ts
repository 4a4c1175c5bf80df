import type { Report } from '../../report/schema.ts';

/** The exit status of `verify` for one message. For several it is the highest. */
export function statusOf({ result, refusal }: Report): number {
  if (refusal) return 2;
  return result === 'pass' || result === 'localpass' ? 0 : 1;
}
