// Undoes the conversion of a part's text to another charset.
import { bytesToOctets, bytesToText, isAscii, type Octets, octetsToBytes, textToOctets } from '../../../base/octets.ts';
import type { Field } from '../../../mail/message.ts';
import { typeParameter } from '../../../mail/mime.ts';
import type { Change, Guess } from '../change.ts';
import { decodeText, encodeText } from '../charset.ts';
import type { PartContext } from './context.ts';

const LEGACY_CHARSETS = ['iso-8859-1', 'iso-8859-15', 'iso-8859-2', 'windows-1250', 'windows-1251', 'koi8-r'];
const MOST_FOOTER_LINES = 12;
const LONGEST_CONVERTED = 262_144;

/** A list turns to UTF-8 when its footer has characters that the author's charset lacks. Such last lines stay UTF-8. */
function encodeAboveFooter(unicode: string, charset: string): Octets | null {
  const lines = unicode.split(/(?<=\n)/);
  const firstToConvert = lines.findIndex((line) => /[^\0-\x7f]/.test(line));
  const last = lines.splice(Math.max(firstToConvert + 1, lines.length - MOST_FOOTER_LINES));
  const above = encodeText(lines.join(''), charset);
  if (!above) return null;
  const encodeLine = (line: string) => {
    const bytes = encodeText(line, charset);
    return bytes ? bytesToOctets(bytes) : textToOctets(line);
  };
  return bytesToOctets(above) + last.map(encodeLine).join('');
}

/**
 * UTF-8 text with another charset's label was converted by copying. If it is labelled UTF-8, a relay may have converted
 * it.
 */
function inEarlierCharset(text: Octets, fields: readonly Field[], context: PartContext): Guess[] {
  const declared = typeParameter(fields, 'charset')?.toLowerCase();
  const unicode = !declared || isAscii(text) ? null : bytesToText(octetsToBytes(text));
  if (!declared || unicode === null) return [];
  const isLikelyByList = context.isWholeBody && context.hasListFields;
  const guess = (charset: string, cost: number, change: Change): Guess[] => {
    const bytes = encodeText(unicode, charset);
    if (bytes) return [{ cost, text: bytesToOctets(bytes), change }];
    const partly = isLikelyByList ? encodeAboveFooter(unicode, charset) : null;
    return partly === null ? [] : [{ cost: cost + 1, text: partly, change }];
  };
  if (!/^utf-?8$/.test(declared))
    return guess(declared, -1, {
      code: 'body-charset-changed',
      sentence: `The text was converted from ${declared} to UTF-8`,
    });
  return (text.length > LONGEST_CONVERTED ? [] : LEGACY_CHARSETS).flatMap((charset, index) => {
    // The body hash cannot tell apart charsets that write this text alike.
    const sentence = `The text of ${context.name} was converted to UTF-8 from ${charset}, or a charset that writes it alike`;
    return guess(charset, (isLikelyByList ? 3 : 8) + Math.min(index, 2), { code: 'body-reencoded', sentence, charset });
  });
}

/** A list writes the text in its own charset if that has all the characters. */
function inUtf8(text: Octets, fields: readonly Field[], context: PartContext): Guess[] {
  const declared = typeParameter(fields, 'charset')?.toLowerCase();
  const isByList = context.isWholeBody && context.hasListFields && text.length <= LONGEST_CONVERTED;
  if (!declared || !isByList || !LEGACY_CHARSETS.includes(declared) || isAscii(text)) return [];
  const sentence = `The text of ${context.name} was converted from UTF-8 to ${declared}`;
  const earlier = textToOctets(decodeText(octetsToBytes(text), new TextDecoder(declared)));
  return [{ cost: 3, text: earlier, change: { code: 'body-reencoded', sentence, charset: 'utf-8' } }];
}

export const inOtherCharsets = (text: Octets, fields: readonly Field[], context: PartContext): Guess[] => [
  ...inEarlierCharset(text, fields, context),
  ...inUtf8(text, fields, context),
];
