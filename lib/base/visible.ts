import { isAscii, type Octets, octetsToText, textToOctets } from './octets.ts';

/** A run of ordinary text, or the escape that stands for something unprintable. */
export interface Glyphs {
  text: string;
  escape: boolean;
}

// Controls, bidi and other format characters, odd spaces and lone surrogates.
const HIDDEN = /[\p{Cc}\p{Cf}\p{Cs}\p{Zl}\p{Zp}\u00a0\u2000-\u200a\u202f\u205f\u3164]/gu;
// A well-formed UTF-8 sequence of two to four octets (RFC 3629 §4). The group captures any other octet above ASCII.
const UTF8_OR_STRAY_OCTET =
  /[\xc2-\xdf][\x80-\xbf]|(?:\xe0[\xa0-\xbf]|\xed[\x80-\x9f]|[\xe1-\xec\xee\xef][\x80-\xbf])[\x80-\xbf]|(?:\xf0[\x90-\xbf]|\xf4[\x80-\x8f]|[\xf1-\xf3][\x80-\xbf])[\x80-\xbf]{2}|([\x80-\xff])/g;
const NAMED: Record<string, string> = { '\r': '\\r', '\n': '\\n', '\t': '\\t' };
// An octet that is not UTF-8 is held as U+DC00 plus its value. Decoding UTF-8 never gives such a lone surrogate.
const STRAY_OCTET = 0xdc00;

function escapeOf(character: string): string {
  const code = character.codePointAt(0) ?? 0;
  const hex = (value: number) => value.toString(16).toUpperCase().padStart(2, '0');
  if (code >= STRAY_OCTET + 0x80 && code <= STRAY_OCTET + 0xff) return `\\x${hex(code - STRAY_OCTET)}`;
  return NAMED[character] ?? (code < 0x80 ? `\\x${hex(code)}` : `\\u{${hex(code)}}`);
}

/** Decodes UTF-8 without loss: any other octet is held as a lone surrogate. */
export const decodeKeepingStrays = (octets: Octets): string =>
  isAscii(octets)
    ? octets
    : octets.replace(UTF8_OR_STRAY_OCTET, (sequence, stray?: string) =>
        stray ? String.fromCharCode(STRAY_OCTET + stray.charCodeAt(0)) : octetsToText(sequence),
      );

/** Text that is safe on a page, on a terminal and in an export. */
export const visibleText = (text: string): string => (/[^ -~]/.test(text) ? text.replace(HIDDEN, escapeOf) : text);

export const visibleOctets = (octets: Octets): string => visibleText(decodeKeepingStrays(octets));

/** As `visibleOctets`, with the escapes kept apart so that they can be styled. */
export function octetsToGlyphs(octets: Octets): Glyphs[] {
  const text = decodeKeepingStrays(octets);
  const glyphs: Glyphs[] = [];
  let at = 0;
  for (const { 0: character, index } of text.matchAll(HIDDEN)) {
    if (index > at) glyphs.push({ text: text.slice(at, index), escape: false });
    glyphs.push({ text: escapeOf(character), escape: true });
    at = index + character.length;
  }
  if (at < text.length) glyphs.push({ text: text.slice(at), escape: false });
  return glyphs;
}

/** The reverse of `decodeKeepingStrays`. */
export const encodeKeepingStrays = (text: string): Octets =>
  text.replace(/([\udc80-\udcff])|[^\udc80-\udcff]+/gu, (run, stray?: string) =>
    stray ? String.fromCharCode(stray.charCodeAt(0) - STRAY_OCTET) : textToOctets(run),
  );
