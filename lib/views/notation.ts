// The ways in which programs print octets, read and written.
import { bytesToHex, hexToBytes } from '@noble/hashes/utils.js';
import { bytesToBase64, decodeBase64 } from '../base/base64.ts';
import { bytesToOctets, octetsToBytes, textToBytes, textToOctets } from '../base/octets.ts';

export type Notation = 'text' | 'escaped' | 'hex' | 'base64';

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

/** A string literal of C, Go, Rust, Perl, Python or JSON. Real line breaks in it are layout. */
function fromEscaped(text: string): Uint8Array | null {
  if (!/\\[rntxu\d]/.test(text)) return null;
  // Strips the quotes, and the b of a byte string.
  const unquoted = /^\s*b?(["'`])([\s\S]*)\1$/.exec(text.trimEnd())?.[2] ?? text;
  // The groups are the four kinds of escape: \x41, a run of \u0041 (for surrogate pairs), octal \101, and \n.
  const octets = textToOctets(unquoted.replace(/[\r\n]/g, '')).replace(
    /\\(?:x([0-9a-fA-F]{2})|((?:u[0-9a-fA-F]{4}(?:\\(?=u[0-9a-fA-F]{4}))?)+)|([0-3][0-7]{2})|(.))/g,
    (whole, hex?: string, units?: string, octal?: string, letter?: string) => {
      if (units) return textToOctets(JSON.parse(`"${units.replace(/\\?(u[0-9a-fA-F]{4})/g, '\\$1')}"`));
      if (letter) return ESCAPES[letter] ?? (/\w/.test(letter) ? whole : letter);
      return String.fromCharCode(hex ? Number.parseInt(hex, 16) : Number.parseInt(octal ?? '', 8));
    },
  );
  return octetsToBytes(octets);
}

/** One line of a dump without its offset and its column of text. */
function hexOfDumpLine(line: string): string | undefined {
  // `hexdump -C` puts its text between bars. `xxd` has a colon after the offset, and two spaces before the text.
  const isHexdump = line.includes('|', 58) && !/^\s*\w+:/.test(line);
  const withoutOffset = line.trim().replace(/^[0-9a-f]+:? */i, '');
  return withoutOffset.split(isHexdump ? '|' : '  ', 1)[0];
}

/** Bare digits, a list such as `0x66, 0x72`, or the output of `xxd` or `hexdump -C`. */
function fromHex(text: string): Uint8Array | null {
  const isDump = /^\s*0{4,8}(?::| {2})/.test(text);

  const digits = (isDump ? text.split('\n').map(hexOfDumpLine).join('') : text).replace(/0x|[\s,:[\]{}]/gi, '');
  return digits && digits.length % 2 === 0 && !/[^0-9a-f]/i.test(digits) ? hexToBytes(digits) : null;
}

/** Each returns null when the text is not in that notation. */
export const READERS: Record<Notation, (text: string) => Uint8Array | null> = {
  escaped: fromEscaped,
  hex: fromHex,
  base64: (text) => (text.trim() ? (decodeBase64(text.replace(/\s+/g, ''))?.bytes ?? null) : null),
  // A text box turns every line ending into LF, so what they were cannot be known.
  text: (text) => textToBytes(text.replace(/\r?\n/g, '\r\n')),
};
