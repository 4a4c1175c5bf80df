import { bytesToOctets, octetsToBytes } from './octets.ts';

export const bytesToBase64 = (bytes: Uint8Array): string => btoa(bytesToOctets(bytes));

/** RFC 4648 §5, without padding. */
export const bytesToBase64Url = (bytes: Uint8Array): string =>
  bytesToBase64(bytes).replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '');

export interface DecodedBase64 {
  bytes: Uint8Array;
  /** Padded with `=`, and with zero pad bits, as the drafts demand. */
  canonical: boolean;
}

/** Reads the standard alphabet, without white space. Null when it is not base64 at all. */
export function decodeBase64(text: string): DecodedBase64 | null {
  if (/[^A-Za-z0-9+/=]/.test(text)) return null;
  try {
    const octets = atob(text);
    const tail = octets.slice(octets.length - (octets.length % 3));
    return { bytes: octetsToBytes(octets), canonical: text.length % 4 === 0 && text.endsWith(btoa(tail)) };
  } catch {
    return null;
  }
}
