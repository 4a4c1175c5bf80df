// A body as a MIME tree that keeps every octet, so that it can be put together again with some of them changed.
import { memo } from '../../../base/memo.ts';
import { CRLF, type Octets, octetsToBytes } from '../../../base/octets.ts';
import { type Field, parseMessage, startsField } from '../../../mail/message.ts';
import { mediaType, transferEncoding, typeParameter } from '../../../mail/mime.ts';

export const MOST_DEPTH = 6;
const MOST_PARTS = 100;
const LONGEST_PART_HEADER = 65_536;

/** The message itself, or one of its parts. */
export interface Entity {
  fields: readonly Field[];
  /** Still in its transfer encoding. */
  content: Octets;
}

/** Written out, a part is its `delimiter`, fields, `separator`, content and a CRLF. */
export interface Part extends Entity {
  /** With its CRLF. */
  delimiter: Octets;
  /** The empty line after the fields, if there is one. */
  separator: Octets;
}

export interface Multipart {
  preamble: Octets;
  parts: Part[];
  /** The closing delimiter, without a CRLF. */
  closing: Octets;
  epilogue: Octets;
}

export function readPart(delimiter: Octets, text: Octets): Part {
  if (text.startsWith(CRLF)) return { delimiter, fields: [], separator: CRLF, content: text.slice(CRLF.length) };
  const end = text.indexOf(CRLF + CRLF);
  const hasHeader = end > 0 && end < LONGEST_PART_HEADER && startsField(text.slice(0, end));
  if (!hasHeader) return { delimiter, fields: [], separator: '', content: text };
  const { fields } = parseMessage(octetsToBytes(text.slice(0, end + CRLF.length)));
  return { delimiter, fields, separator: CRLF, content: text.slice(end + 2 * CRLF.length) };
}

/** The lines that are delimiters (RFC 2046 §5.1.1), up to the closing one. `end` is before the line's CRLF. */
function delimiterLines(content: Octets, boundary: Octets) {
  const mark = `--${boundary}`;
  const lines: { start: number; end: number; closes: boolean }[] = [];
  for (let start = content.indexOf(mark); start >= 0; start = content.indexOf(mark, start + mark.length)) {
    if (start > 0 && !content.startsWith(CRLF, start - CRLF.length)) continue;
    const after = start + mark.length;
    const rest = /^(--)?[ \t]*(?=\r\n|$)/.exec(content.slice(after, after + 80));
    if (!rest) continue;
    lines.push({ start, end: after + rest[0].length, closes: rest[1] !== undefined });
    if (rest[1] || lines.length > MOST_PARTS) break;
  }
  return lines;
}

/** Null unless the entity is a well-formed multipart. */
export const readMultipart = memo(({ fields, content }: Entity): Multipart | null => {
  const boundary = mediaType(fields).startsWith('multipart/') && typeParameter(fields, 'boundary');
  const lines = boundary ? delimiterLines(content, boundary) : [];
  const [first] = lines;
  const last = lines.at(-1);
  if (!first || !last?.closes || first === last) return null;
  const parts: Part[] = [];
  for (const [index, { start, end }] of lines.slice(0, -1).entries()) {
    const textStart = end + CRLF.length;
    const textEnd = (lines[index + 1]?.start ?? 0) - CRLF.length;
    if (textEnd < textStart) return null;
    parts.push(readPart(content.slice(start, textStart), content.slice(textStart, textEnd)));
  }
  return {
    preamble: content.slice(0, first.start),
    parts,
    closing: content.slice(last.start, last.end),
    epilogue: content.slice(last.end),
  };
});

/** The message inside a `message/rfc822` part, as a part with no delimiter. Null for any other entity. */
export const readAttached = memo(({ fields, content }: Entity): Part | null => {
  const isEncoded = ['base64', 'quoted-printable'].includes(transferEncoding(fields));
  if (isEncoded || !['message/rfc822', 'message/global'].includes(mediaType(fields))) return null;
  const attached = readPart('', content);
  return attached.fields.length ? attached : null;
});

/** The parts that hold no others, also those of attached messages. */
export function leavesOf(entity: Entity, depth = 0): Entity[] {
  if (depth >= MOST_DEPTH) return [entity];
  const attached = readAttached(entity);
  const parts = attached ? [attached] : readMultipart(entity)?.parts;
  return parts ? parts.flatMap((part) => leavesOf(part, depth + 1)) : [entity];
}
