// The backslash escapes of string literals, as C, Python, JavaScript, Go, Rust, Perl and Ruby write them.
import { bytesToOctets, type Octets, textToOctets } from '../../base/octets.ts';

const HEX = '[0-9A-Fa-f]';
const ESCAPE_FORMS = [
  String.raw`x\{(?<perl>${HEX}{1,6})\}`,
  `x(?<hex>${HEX}{2})`,
  '(?<octal>[0-7]{1,3})',
  String.raw`u\{(?<braced>${HEX}{1,6})\}`,
  `U(?<long>${HEX}{8})`,
  // One UTF-16 code unit, or a surrogate pair.
  String.raw`(?<units>u[dD][89abAB]${HEX}{2}\\u${HEX}{4}|u${HEX}{4})`,
  String.raw`\r\n`,
];
const ESCAPE = new RegExp(ESCAPE_FORMS.join('|'), 'y');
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
};

/** `\xe9` is one octet in a bytes literal, but the character é in Python's text strings. */
export type HexMeaning = 'octet' | 'character';

/** UTF-8, except that Python writes an octet that it could not decode as a lone surrogate. */
export function textWithStraysToOctets(text: string): Octets {
  if (text.isWellFormed()) return textToOctets(text);
  let octets = '';
  let at = 0;
  for (const { 0: stray, index } of text.matchAll(/[\udc80-\udcff]/gu)) {
    octets += textToOctets(text.slice(at, index)) + String.fromCharCode(stray.charCodeAt(0) - 0xdc00);
    at = index + 1;
  }
  return octets + textToOctets(text.slice(at));
}

const character = (code: number): Octets => textWithStraysToOctets(String.fromCodePoint(Math.min(code, 0x10ffff)));

function escapedOctets(groups: Record<string, string | undefined>, hexAs: HexMeaning): Octets {
  const { perl, hex, octal, braced, long, units } = groups;
  if (units) return textWithStraysToOctets(JSON.parse(`"\\${units}"`));
  const codePoint = braced ?? long;
  if (codePoint) return character(Number.parseInt(codePoint, 16));
  const digits = perl ?? hex ?? octal;
  // A backslash before a line ending joins two lines.
  if (!digits) return '';
  const code = Number.parseInt(digits, octal ? 8 : 16);
  return hexAs === 'octet' && code < 256 ? String.fromCharCode(code) : character(code);
}

/** It writes into one array: `replace` would first list every escape, and there may be 50 million. */
export function unescapeLiteral(literal: Octets, hexAs: HexMeaning = 'octet'): Octets {
  // No escape is shorter than the octets that it stands for.
  const bytes = new Uint8Array(literal.length);
  let length = 0;
  for (let at = 0; at < literal.length; ) {
    if (literal[at] !== '\\') {
      bytes[length++] = literal.charCodeAt(at++);
      continue;
    }
    const next = literal[at + 1] ?? '\\';
    ESCAPE.lastIndex = at + 1;
    const groups = ESCAPE.exec(literal)?.groups;
    const value = groups ? escapedOctets(groups, hexAs) : (LETTERS[next] ?? next);
    for (let index = 0; index < value.length; index++) bytes[length++] = value.charCodeAt(index);
    at = groups ? ESCAPE.lastIndex : at + 2;
  }
  return bytesToOctets(bytes.subarray(0, length));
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
