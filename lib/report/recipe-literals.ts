// Reads the base64 or quoted-printable among the body lines that a recipe restores.
import { decodeBase64 } from '../base/base64.ts';
import { decodeCharset } from '../base/charset.ts';
import { type Octets, octetsToBytes } from '../base/octets.ts';
import { decodeQuotedPrintable } from '../mail/mime.ts';

export interface DecodedLiteral {
  encoding: 'base64' | 'quoted-printable';
  /** The start of it, as UTF-8 on one line. */
  text: Octets;
}

const MOST_LINES = 40;
const LONGEST_LINE = 400;
const SHORTEST_BASE64 = 24;

const isBase64 = (line: Octets): boolean => line.length % 4 === 0 && /^[A-Za-z0-9+/]+={0,2}$/.test(line);

const ESCAPE_OR_SOFT_BREAK = /=[0-9A-F]{2}|[^=]=$/;
const NOT_QUOTED_PRINTABLE = /=(?![0-9A-F]{2}|$)|[\x80-\xff]/;
const BOUNDARY_OR_FIELD = /^--|^[\w-]+: /;
const isQuotedPrintable = (line: Octets): boolean =>
  ESCAPE_OR_SOFT_BREAK.test(line) && !NOT_QUOTED_PRINTABLE.test(line) && !BOUNDARY_OR_FIELD.test(line);

function base64Text(lines: readonly Octets[]): Uint8Array | null {
  const start = lines.findIndex((line) => isBase64(line) && (line.length >= SHORTEST_BASE64 || line.endsWith('=')));
  if (start < 0) return null;
  let joined = '';
  for (const line of lines.slice(start)) {
    if (!isBase64(line) || joined.endsWith('=')) break;
    joined += line;
  }
  const bytes = decodeBase64(joined)?.bytes;
  // An attachment, or a long word that only looks like base64, has control characters.
  return bytes?.every((octet) => octet >= 32 || [9, 10, 13, 27].includes(octet)) ? bytes : null;
}

/**
 * A recipe does not say which MIME part its lines are in, and may be given without its message, so the encoding is
 * guessed from their content. `charset` applies unless the lines name their own.
 */
export function decodeLiteral(items: readonly Octets[], charset: string): DecodedLiteral | null {
  const lines = items.slice(0, MOST_LINES).map((item) => item.slice(0, LONGEST_LINE));
  const named = lines.map(charsetIn).find(Boolean) ?? charset;
  const toText = (bytes: Uint8Array) => decodeCharset(bytes, named).replace(/[ \t\r\n]+/g, ' ');
  const bytes = base64Text(lines);
  if (bytes) return { encoding: 'base64', text: toText(bytes) };
  const start = lines.findIndex((line) => isQuotedPrintable(line) && !isBase64(line));
  if (start < 0) return null;
  const text = toText(octetsToBytes(decodeQuotedPrintable(lines.slice(start).join('\r\n'))));
  return { encoding: 'quoted-printable', text };
}

export const charsetIn = (line: Octets): string | undefined => /\bcharset="?([\w-]+)/i.exec(line)?.[1];
