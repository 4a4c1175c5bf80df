// The backslash escapes of string literals, as C, Python, JavaScript, Go, Rust, Perl and Ruby write them.
import { type Octets, textToOctets } from '../../base/octets.ts';

const HEX = '[0-9A-Fa-f]';
const ESCAPE = new RegExp(
  String.raw`\\(?:[xu]\{(${HEX}{1,6})\}|x(${HEX}{2})|(u${HEX}{4}(?:\\u${HEX}{4}){0,1000})|U(${HEX}{8})|([0-7]{1,3})|(\r?\n|[\s\S]))`,
  'g',
);
const LETTERS: Record<string, Octets> = {
  r: '\r',
  n: '\n',
  t: '\t',
  a: '\x07',
  b: '\b',
  e: '\x1b',
  f: '\f',
  v: '\v',
  '\n': '',
  '\r\n': '',
};

/** UTF-8, except that Python writes an octet that it could not decode as a lone surrogate. */
export const textWithStraysToOctets = (text: string): Octets =>
  text.replace(/[^\0-\x7f]+/g, (run) =>
    run.isWellFormed()
      ? textToOctets(run)
      : run.replace(/[\s\S]/gu, (character) => strayOctet(character) ?? textToOctets(character)),
  );

function strayOctet(character: string): Octets | null {
  const code = character.codePointAt(0) ?? 0;
  return code >= 0xdc80 && code <= 0xdcff ? String.fromCharCode(code - 0xdc00) : null;
}

/** `\xe9` is one octet in a bytes literal, but the character é in Python's text strings. `hexAs` says which. */
export function unescapeLiteral(literal: Octets, hexAs: 'octet' | 'character' = 'octet'): Octets {
  const character = (code: number) => textWithStraysToOctets(String.fromCodePoint(Math.min(code, 0x10ffff)));
  const small = (code: number) => (hexAs === 'octet' && code < 256 ? String.fromCharCode(code) : character(code));
  return literal.replace(
    ESCAPE,
    (whole, braced?: string, hex?: string, units?: string, long?: string, octal?: string, other = '') => {
      if (hex) return small(Number.parseInt(hex, 16));
      if (octal) return small(Number.parseInt(octal, 8));
      if (braced) return (whole[1] === 'x' ? small : character)(Number.parseInt(braced, 16));
      if (long) return character(Number.parseInt(long, 16));
      if (units) return textWithStraysToOctets(JSON.parse(`"\\${units}"`));
      return LETTERS[other] ?? other;
    },
  );
}

/** The index of the quote that closes the literal which opens at `start`, or -1. A literal stays on its line. */
export function closingQuote(text: Octets, start: number): number {
  for (let at = start + 1; at < text.length; at++) {
    if (text[at] === '\\') at += text.startsWith('\r\n', at + 1) ? 2 : 1;
    else if (text[at] === text[start]) return at;
    else if (text[at] === '\n') return -1;
  }
  return -1;
}
