import { nextMboxEntry, opensMboxEntry } from '../../intake/containers/mbox.ts';

/** The first entry of an mbox and the rest of it. Anything else is returned whole. */
export function splitMessages(bytes: Uint8Array): Uint8Array[] {
  const second = opensMboxEntry(bytes) ? nextMboxEntry(bytes, 0) : -1;
  return second < 0 ? [bytes] : [bytes.subarray(0, second), bytes.subarray(second)];
}
