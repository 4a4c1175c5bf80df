// Just enough MIME to find a part. MIME libraries re-encode line ends and text, and a hash needs the exact octets.
import { decodeBase64 } from '../base/base64.ts';
import { bytesToOctets, lowerAscii, type Octets, octetsToBytes } from '../base/octets.ts';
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
const HYPHEN = 45;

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

/** The parts directly inside a multipart (RFC 2046 §5.1.1). Their contents are views of the parent's. */
export function childParts({ fields, content }: Part): Part[] {
  const boundary = mediaType(fields).startsWith('multipart/') && typeParameter(fields, 'boundary');
  if (!boundary) return [];
  const lines = indexLines(content);
  const parts: Part[] = [];
  let start: number | undefined;
  const close = (end: number) => {
    if (start === undefined) return;
    const part = parseMessage(content.subarray(start, Math.max(start, end)));
    parts.push({ fields: part.fields, content: part.body.bytes });
  };
  for (let index = 0; index < lines.count && parts.length < MOST_PARTS; index++) {
    const lineStart = lines.starts[index] ?? 0;
    if (content[lineStart] !== HYPHEN) continue;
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

export const decodeQuotedPrintable = (text: Octets): Octets =>
  text.replace(/=(?:([0-9A-Fa-f]{2})|[ \t]{0,76}\r\n|$)/g, (_, hex?: string) =>
    hex ? String.fromCharCode(Number.parseInt(hex, 16)) : '',
  );

export function decodedContent({ fields, content }: Part): Uint8Array {
  const encoding = transferEncoding(fields);
  if (encoding === 'quoted-printable') return octetsToBytes(decodeQuotedPrintable(bytesToOctets(content)));
  if (encoding !== 'base64') return content;
  return decodeBase64(bytesToOctets(content).replace(/[^A-Za-z0-9+/]+/g, ''))?.bytes ?? content;
}
