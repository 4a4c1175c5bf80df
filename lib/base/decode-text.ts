import { textToBytes } from './octets.ts';

export type MarkedEncoding = 'UTF-8' | 'UTF-16LE' | 'UTF-16BE';

const SAMPLE = 128;

/** Without a byte-order mark, UTF-16 shows as a zero beside nearly every ASCII character. */
function unmarkedUtf16(bytes: Uint8Array): MarkedEncoding | null {
  const pairs = Math.min(bytes.length, SAMPLE) >> 1;
  let little = 0;
  let big = 0;
  for (let at = 0; at < pairs * 2; at += 2) {
    if (bytes[at] && !bytes[at + 1]) little++;
    if (!bytes[at] && bytes[at + 1]) big++;
  }
  if (pairs < 2 || Math.max(little, big) < pairs * 0.7) return null;
  return little > big ? 'UTF-16LE' : 'UTF-16BE';
}

/** Removes a byte-order mark and turns UTF-16 into UTF-8. Anything else is returned untouched. */
export function removeEncodingMarks(bytes: Uint8Array): { bytes: Uint8Array; encoding: MarkedEncoding | null } {
  const [first, second, third] = bytes;
  if (first === 0xef && second === 0xbb && third === 0xbf) return { bytes: bytes.subarray(3), encoding: 'UTF-8' };
  let encoding = unmarkedUtf16(bytes);
  if (first === 0xff && second === 0xfe) encoding = 'UTF-16LE';
  if (first === 0xfe && second === 0xff) encoding = 'UTF-16BE';
  return { bytes: encoding ? textToBytes(new TextDecoder(encoding).decode(bytes)) : bytes, encoding };
}

/** Reads a text file as editors and shells save it. */
export const fileToText = (bytes: Uint8Array): string => new TextDecoder().decode(removeEncodingMarks(bytes).bytes);
