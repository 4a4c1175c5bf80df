/**
 * Octets held one to a character (U+0000 to U+00FF). Header fields use this lossless form so that
 * string functions apply to them. It is not text: decode it before showing it.
 */
export type Octets = string;

/** A half-open range of offsets. */
export interface Span {
  start: number;
  end: number;
}

export const CR = 13;
export const LF = 10;
export const CRLF = '\r\n';
export const CRLF_BYTES = Uint8Array.of(CR, LF);

const ARGUMENTS_PER_CALL = 8192;
// The native UTF-8 coders are far quicker on long input, and right whenever all of it is ASCII.
const WORTH_A_NATIVE_CALL = 128;
const encoder = new TextEncoder();
const strictDecoder = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });
const lossyDecoder = new TextDecoder('utf-8', { ignoreBOM: true });

let nativeBytesToOctets: ((bytes: Uint8Array) => Octets) | undefined;

/** Lets a host lend a quicker `bytesToOctets`. */
export function setNativeOctets(convert: (bytes: Uint8Array) => Octets): void {
  nativeBytesToOctets = convert;
}

/** Not `TextDecoder('latin1')`, which is Windows-1252 and changes 0x80 to 0x9F. */
export function bytesToOctets(bytes: Uint8Array): Octets {
  if (nativeBytesToOctets) return nativeBytesToOctets(bytes);
  if (bytes.length > WORTH_A_NATIVE_CALL) {
    const text = lossyDecoder.decode(bytes);
    if (text.length === bytes.length && !text.includes('\ufffd')) return text;
  }
  let octets = '';
  for (let at = 0; at < bytes.length; at += ARGUMENTS_PER_CALL) {
    octets += Reflect.apply(String.fromCharCode, null, bytes.subarray(at, at + ARGUMENTS_PER_CALL));
  }
  return octets;
}

export function octetsToBytes(octets: Octets): Uint8Array {
  const bytes = new Uint8Array(octets.length);
  if (octets.length > WORTH_A_NATIVE_CALL && encoder.encodeInto(octets, bytes).read === octets.length) return bytes;
  for (let at = 0; at < octets.length; at++) bytes[at] = octets.charCodeAt(at);
  return bytes;
}

export const textToBytes = (text: string): Uint8Array => encoder.encode(text);

export const isAscii = (text: string): boolean => !/[^\0-\x7f]/.test(text);

export const textToOctets = (text: string): Octets => (isAscii(text) ? text : bytesToOctets(textToBytes(text)));

/** Null unless the bytes are well-formed UTF-8. */
export function bytesToText(bytes: Uint8Array): string | null {
  try {
    return strictDecoder.decode(bytes);
  } catch {
    return null;
  }
}

/** For display: octets that are not UTF-8 become U+FFFD. */
export const octetsToText = (octets: Octets): string =>
  isAscii(octets) ? octets : lossyDecoder.decode(octetsToBytes(octets));

export const totalLength = (chunks: readonly Uint8Array[]): number =>
  chunks.reduce((sum, chunk) => sum + chunk.length, 0);

/** The octets from `start` up to `end`, still in pieces and not copied. */
export function sliceChunks(chunks: readonly Uint8Array[], start: number, end: number): Uint8Array[] {
  const slice: Uint8Array[] = [];
  let offset = 0;
  for (const chunk of chunks) {
    if (offset >= end) break;
    if (offset + chunk.length > start) slice.push(chunk.subarray(Math.max(0, start - offset), end - offset));
    offset += chunk.length;
  }
  return slice;
}

/** A lone chunk is returned as it is, not copied. */
export function joinBytes(chunks: readonly Uint8Array[]): Uint8Array {
  if (chunks.length === 1 && chunks[0]) return chunks[0];
  const joined = new Uint8Array(totalLength(chunks));
  let at = 0;
  for (const chunk of chunks) {
    joined.set(chunk, at);
    at += chunk.length;
  }
  return joined;
}

/** The offset of the first difference, or -1 when there is none. */
export function firstDifference(a: Uint8Array, b: Uint8Array): number {
  const shared = Math.min(a.length, b.length);
  for (let at = 0; at < shared; at++) if (a[at] !== b[at]) return at;
  return a.length === b.length ? -1 : shared;
}

export const sameBytes = (a: Uint8Array, b: Uint8Array): boolean => a.length === b.length && firstDifference(a, b) < 0;

/** `toLowerCase` alone would also change the octets 0xC0 to 0xDE. */
export const lowerAscii = (octets: Octets): Octets =>
  isAscii(octets) ? octets.toLowerCase() : octets.replace(/[A-Z]+/g, (run) => run.toLowerCase());
