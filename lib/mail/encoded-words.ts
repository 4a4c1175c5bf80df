import { decodeWords } from 'postal-mime';
import { type Octets, octetsToText } from '../base/octets.ts';

/** A field's unfolded value as a mail program shows it: UTF-8 and RFC 2047 encoded words become text. */
export function fieldValueToText(value: Octets): string {
  const text = octetsToText(value);
  return text.includes('=?') ? decodeWords(text) : text;
}
