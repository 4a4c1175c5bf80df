// Some programs hold each octet as one Latin-1 character, and print that as UTF-8.
import { bytesToOctets, bytesToText, octetsToBytes, textToBytes } from '../../base/octets.ts';
import type { InputPart } from '../history.ts';
import type { Unwrapped } from '../reader.ts';

const mayBeLatin1 = (bytes: Uint8Array): boolean => bytes.includes(0xc2) || bytes.includes(0xc3);

/** The same array if it is not UTF-8, or has a character that Latin-1 lacks. */
export function toLatin1(bytes: Uint8Array): Uint8Array {
  const text = bytesToText(bytes);
  return text === null || /[^\0-\xff]/.test(text) ? bytes : octetsToBytes(text);
}

export const withOneOctetEach = (unwrapped: Unwrapped): Unwrapped => ({
  ...unwrapped,
  bytes: toLatin1(unwrapped.bytes),
});

/** The reading above, offered only if it could differ. */
export const octetReadings = (unwrapped: Unwrapped): (() => Unwrapped)[] =>
  mayBeLatin1(unwrapped.bytes) ? [() => withOneOctetEach(unwrapped)] : [];

/**
 * The likelier octets for text that is given as UTF-8. Latin-1 is the likelier if the source was not UTF-8, or if the
 * octets are then UTF-8 again, as those of ordinary text hardly ever are.
 */
export function inLikelierEncoding(utf8: Uint8Array, isLatin1: boolean): Pick<Unwrapped, 'bytes' | 'otherEncoding'> {
  const latin1 = mayBeLatin1(utf8) ? toLatin1(utf8) : utf8;
  if (latin1 === utf8) return { bytes: utf8 };
  if (isLatin1 || bytesToText(latin1) !== null) return { bytes: latin1, otherEncoding: 'utf-8' };
  return { bytes: utf8, otherEncoding: 'latin-1' };
}

export function inOtherEncoding({ name, bytes, history }: InputPart): InputPart {
  const other = history.otherEncoding === 'latin-1' ? toLatin1(bytes) : textToBytes(bytesToOctets(bytes));
  return { name, bytes: other, history: { ...history, otherEncoding: null } };
}
