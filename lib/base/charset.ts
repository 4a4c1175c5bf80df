import { bytesToOctets, type Octets, textToOctets } from './octets.ts';

/** UTF-8, ASCII or no charset at all: such text needs no conversion. */
export const isUtf8Label = (charset: string): boolean => /^(?:utf-?8|(?:us-)?ascii|)$/i.test(charset);

/** Text in a MIME charset, as UTF-8. Where the charset is unknown or does not fit, the octets stay as they are. */
export function decodeCharset(bytes: Uint8Array, charset: string): Octets {
  if (isUtf8Label(charset)) return bytesToOctets(bytes);
  try {
    const decoder = new TextDecoder(charset, { fatal: true });
    // Unless it is streaming, Node 20 reads Windows-1252 as Latin-1.
    return textToOctets(decoder.decode(bytes, { stream: true }) + decoder.decode());
  } catch {
    return bytesToOctets(bytes);
  }
}
