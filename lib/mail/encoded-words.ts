import { decodeWords } from 'postal-mime';
import { type Octets, octetsToText, textToOctets } from '../base/octets.ts';

/** A field's unfolded value as a mail program shows it: UTF-8 and RFC 2047 encoded words become text. */
export function fieldValueToText(value: Octets): string {
  const text = octetsToText(value);
  return text.includes('=?') ? decodeWords(text) : text;
}

const LONGEST_DECODED = 16_384;
// One or more `=?charset?B?text?=`, with any white space between them.
const ENCODED_WORDS = /(?:=\?[!->@-~]+\?[BQ]\?[ ->@-~]*\?=(?:[ \t]+(?==\?))?)+/gi;

/** Decodes only the encoded words, into UTF-8. Every other octet stays, so that one that is not UTF-8 can be shown. */
export function decodeEncodedWords(value: Octets): Octets {
  if (value.length > LONGEST_DECODED || !value.includes('=?')) return value;
  return value.replace(ENCODED_WORDS, (words) => textToOctets(decodeWords(words)));
}
