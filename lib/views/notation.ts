// The ways in which programs print octets, written and read. The decoders are those that read a message.
import { bytesToHex } from '@noble/hashes/utils.js';
import { bytesToBase64 } from '../base/base64.ts';
import { bytesToOctets, type Octets, octetsToBytes } from '../base/octets.ts';
import { decodeAnyBase64 } from '../intake/containers/base64.ts';
import { unescapeLiteral } from '../intake/containers/escapes.ts';
import { joinedLiterals } from '../intake/containers/find-literals.ts';
import { decodeHexDump } from '../intake/containers/hex-dump.ts';
import { findList, LIST_NOTATIONS } from '../intake/containers/octet-list.ts';
import { toLatin1 } from '../intake/containers/one-octet-each.ts';
import { refuseShortened } from '../intake/containers/string-literal.ts';
import { fullRoom } from '../intake/reader.ts';

export type Notation = 'text' | 'escaped' | 'hex' | 'decimal' | 'base64';

/** What some text stands for in one form. `form` completes "Yours was read as ...". */
export type Reading = [form: string, bytes: Uint8Array | null | undefined];

// As in `raw = bytearray(b'` or `Buffer.from("`.
const BEFORE_LITERAL = /^(?:[\w\s.=$()[\]{]|: ){0,200}(?=['"`])/;
const AFTER_LITERAL = /^(?:[\s,;)\]}]|['"][\w-]{1,10}['"]\))*$/;
const ESCAPES: Record<string, string> = { r: '\r', n: '\n', t: '\t' };
const ESCAPE_OF = new Map(Object.entries(ESCAPES).map(([letter, character]) => [character, `\\${letter}`]));

/** Escapes the backslash and all but printable ASCII. A real line break follows each `\n`, for readability. */
const toEscaped = (bytes: Uint8Array): string =>
  bytesToOctets(bytes).replace(/[^ -[\]-~]/g, (octet) => {
    const written =
      ESCAPE_OF.get(octet) ?? (octet === '\\' ? '\\\\' : `\\x${octet.charCodeAt(0).toString(16).padStart(2, '0')}`);
    return octet === '\n' ? `${written}\n` : written;
  });

export const WRITERS = { escaped: toEscaped, hex: bytesToHex, base64: bytesToBase64 };

/** The text between the quotes, if all of `text` is one string. It may be written in several pieces. */
function wholeLiteral(text: Octets): { escaped: Octets; isBytes: boolean } | null {
  const before = BEFORE_LITERAL.exec(text)?.[0];
  const literal = before !== undefined && joinedLiterals(text, before.length);
  if (!literal) return null;
  const after = text.slice(literal.end, literal.end + 200);
  refuseShortened(after);
  return AFTER_LITERAL.test(after) ? { escaped: literal.escaped, isBytes: /\bb$/.test(before) } : null;
}

function readEscaped(text: Octets): Reading[] {
  // Real line breaks among escapes are layout.
  const oneLine = text.replace(/[\r\n]/g, '');
  const literal = wholeLiteral(text) ?? wholeLiteral(oneLine);
  if (!literal && !/\\[rntxu\d]/.test(text)) return [];
  const escaped = literal?.escaped ?? oneLine;
  const bytes = octetsToBytes(unescapeLiteral(escaped));
  if (literal?.isBytes) return [['a bytes literal', bytes]];
  // A string of characters does not show the encoding in which it was hashed.
  const form = literal ? 'a string literal' : 'text with escapes';
  const utf8 = octetsToBytes(unescapeLiteral(escaped, 'character'));
  return [
    [form, bytes],
    [`${form}, encoded as UTF-8`, utf8],
    [`${form}, encoded as Latin-1`, toLatin1(utf8)],
  ];
}

/** Hex and base64 are often printed as a string. */
const withoutQuotes = (text: Octets): Octets => unescapeLiteral(wholeLiteral(text)?.escaped ?? '') || text;

function readHex(text: Octets): Reading[] {
  const dump = decodeHexDump(text, fullRoom());
  const { list } = findList(withoutQuotes(text));
  return [
    ['a hex dump of 16-bit words', dump?.asWords && !/^\s*\w+:/.test(text) ? dump.asWords : null],
    ['a hex dump', dump?.bytes],
    ['a list of hex numbers', LIST_NOTATIONS.hexNumbers(list)],
    // Without this, a list of decimal numbers would often pass for hex digits.
    ['hex digits', /(?<![\da-fx])\d{3}[\s,]+\d{1,3}(?![\da-f])/i.test(list) ? null : LIST_NOTATIONS.hexDigits(list)],
  ];
}

/** The likelier come first. Each throws `Refused` for text that is in its notation, but damaged or cut short. */
export const READERS: Record<Notation, (text: Octets) => Reading[]> = {
  hex: readHex,
  decimal: (text) => [['a list of decimal numbers', LIST_NOTATIONS.decimalNumbers(findList(text).list)]],
  base64: (text) => [['base64', decodeAnyBase64(withoutQuotes(text))]],
  escaped: readEscaped,
  // A text box turns every line ending into LF, so what they were cannot be known.
  text: (text) => [['text', octetsToBytes(text.replace(/\r?\n/g, '\r\n'))]],
};
