import { bytesToText, octetsToBytes } from '../../base/octets.ts';
import type { Unwrapped } from '../reader.ts';

/** Some programs hold each octet as one Latin-1 character, and print that as UTF-8. This reading undoes it. */
export function withOneOctetEach(unwrapped: Unwrapped): Unwrapped {
  const text = bytesToText(unwrapped.bytes);
  return text === null || /[^\0-\xff]/.test(text) ? unwrapped : { ...unwrapped, bytes: octetsToBytes(text) };
}

/** The reading above, offered only if it could differ. */
export const octetReadings = (unwrapped: Unwrapped): (() => Unwrapped)[] =>
  unwrapped.bytes.includes(0xc2) || unwrapped.bytes.includes(0xc3) ? [() => withOneOctetEach(unwrapped)] : [];
