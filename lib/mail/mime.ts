// Just enough MIME to find a part. MIME libraries re-encode line ends and text, and a hash needs the exact octets.
import { decodeBase64 } from '../base/base64.ts';
import { bytesToOctets, CR, LF, lowerAscii, type Octets, octetsToBytes } from '../base/octets.ts';
import { trim } from '../base/whitespace.ts';
import { relaxedValue } from './canonical-field.ts';
import { indexLines, lineAt } from './lines.ts';
import { type Field, parseMessage } from './message.ts';

export interface Part {
  fields: readonly Field[];
  /** Still in its transfer encoding. */
  content: Uint8Array;
}

const MOST_DEPTH = 8;
const MOST_PARTS = 200;
const MOST_DELIMITER_LINES = 100_000;
const MOST_PADDING = 76;
const EQUALS = 61;

function fieldValue(fields: readonly Field[], key: string): Octets {
  const field = fields.find((field) => field.key === key);
  return field ? relaxedValue(field) : '';
}

export const mediaType = (fields: readonly Field[]): string =>
  lowerAscii(trim(fieldValue(fields, 'content-type').split(/[;(]/, 1)[0] ?? '')) || 'text/plain';

export function typeParameter(fields: readonly Field[], name: 'boundary' | 'charset'): Octets | undefined {
  const [, quoted, bare] =
    new RegExp(`; ?${name} ?= ?(?:"([^"]*)"|([^; ]+))`, 'i').exec(fieldValue(fields, 'content-type')) ?? [];
  return quoted ?? bare;
}

export const transferEncoding = (fields: readonly Field[]): string =>
  lowerAscii(fieldValue(fields, 'content-transfer-encoding'));

function startsAt(bytes: Uint8Array, offset: number, start: Uint8Array): boolean {
  let matched = 0;
  while (matched < start.length && bytes[offset + matched] === start[matched]) matched++;
  return matched === start.length;
}

/** The parts directly inside a multipart (RFC 2046 §5.1.1). Their contents are views of the parent's. */
export function childParts({ fields, content }: Part): Part[] {
  const boundary = mediaType(fields).startsWith('multipart/') && typeParameter(fields, 'boundary');
  if (!boundary) return [];
  const lines = indexLines(content);
  const delimiter = octetsToBytes(`--${boundary}`);
  const parts: Part[] = [];
  let start: number | undefined;
  let candidates = 0;
  const close = (end: number) => {
    if (start === undefined) return;
    const part = parseMessage(content.subarray(start, Math.max(start, end)));
    parts.push({ fields: part.fields, content: part.body.bytes });
  };
  for (let index = 0; index < lines.count && parts.length < MOST_PARTS; index++) {
    const lineStart = lines.starts[index] ?? 0;
    if (!startsAt(content, lineStart, delimiter)) continue;
    // No real part has many lines that only start like its delimiter, and each costs a string.
    if (++candidates > MOST_DELIMITER_LINES) break;
    const line = trim(bytesToOctets(lineAt(lines, index)));
    if (line !== `--${boundary}` && line !== `--${boundary}--`) continue;
    close(lineStart - 2);
    if (line !== `--${boundary}`) return parts;
    start = lines.starts[index + 1];
  }
  close(content.length);
  return parts;
}

/** The parts that hold no others, by their IMAP number: "1", "2.1". */
export function leafParts(root: Part): Map<string, Part> {
  const leaves = new Map<string, Part>();
  const visit = (part: Part, path: number[]) => {
    const children = path.length < MOST_DEPTH && leaves.size < MOST_PARTS ? childParts(part) : [];
    if (!children.length) leaves.set(path.join('.') || '1', part);
    for (const [index, child] of children.entries()) visit(child, [...path, index + 1]);
  };
  visit(root, []);
  return leaves;
}

/** The value of each octet as a hex digit, or -1. */
const HEX_VALUES = Int8Array.from({ length: 256 }, (_, octet) =>
  '0123456789abcdef'.indexOf(lowerAscii(String.fromCharCode(octet))),
);

/** Where the soft break that starts with the "=" at `start` ends. Null if it is none. */
function softBreakEnd(bytes: Uint8Array, start: number): number | null {
  if (start === bytes.length - 1) return bytes.length;
  let at = start + 1;
  while (at - start <= MOST_PADDING && (bytes[at] === 32 || bytes[at] === 9)) at++;
  return bytes[at] === CR && bytes[at + 1] === LF ? at + 2 : null;
}

/** A loop, because `replace` holds all of its matches in memory at once. An "=" that starts no escape is kept. */
function quotedPrintableToBytes(bytes: Uint8Array): Uint8Array {
  const decoded = new Uint8Array(bytes.length);
  let length = 0;
  let at = 0;
  while (at < bytes.length) {
    const octet = bytes[at] as number;
    if (octet === EQUALS) {
      const high = HEX_VALUES[bytes[at + 1] ?? 0] as number;
      const low = HEX_VALUES[bytes[at + 2] ?? 0] as number;
      const end = high < 0 || low < 0 ? softBreakEnd(bytes, at) : at + 3;
      if (high >= 0 && low >= 0) decoded[length++] = high * 16 + low;
      if (end !== null) {
        at = end;
        continue;
      }
    }
    decoded[length++] = octet;
    at++;
  }
  return decoded.subarray(0, length);
}

export const decodeQuotedPrintable = (text: Octets): Octets =>
  bytesToOctets(quotedPrintableToBytes(octetsToBytes(text)));

export function decodedContent({ fields, content }: Part): Uint8Array {
  const encoding = transferEncoding(fields);
  if (encoding === 'quoted-printable') return quotedPrintableToBytes(content);
  if (encoding !== 'base64') return content;
  return decodeBase64(bytesToOctets(content).replace(/[^A-Za-z0-9+/]+/g, ''))?.bytes ?? content;
}
