// Edits of a MIME tree. Whatever an edit does not touch keeps its octets.
import { CRLF, type Octets } from '../../base/octets.ts';
import { trim } from '../../base/whitespace.ts';
import type { Field } from '../../mail/message.ts';
import { mediaType, typeParameter } from '../../mail/mime.ts';
import { type EditablePart, type PartEdit, readPart, withMissingFields, writePart } from './part.ts';

const MOST_DEPTH = 20;

function boundaryOf({ fields }: EditablePart): Octets | undefined {
  const type = mediaType(fields);
  // Mail programs leave S/MIME and PGP content alone.
  if (!type.startsWith('multipart/') || /\/(?:signed|encrypted)$/.test(type)) return undefined;
  return typeParameter(fields, 'boundary') || undefined;
}

/** The preamble, then each delimiter followed by the text up to the next one. */
function splitAtDelimiters(content: Octets, boundary: Octets): Octets[] {
  const escaped = boundary.replace(/\W/g, '\\$&');
  return content.split(new RegExp(`((?:^|\r\n)--${escaped}(?:--)?[ \t]*)(?=\r\n|$)`));
}

const closingIndex = (pieces: Octets[], boundary: Octets): number =>
  pieces.findIndex((piece, index) => index % 2 === 1 && trim(piece) === `--${boundary}--`);

/** Applies the edit to each part that holds no other parts. That may be the message itself. */
export function editLeaves(part: EditablePart, edit: PartEdit, depth = 0): EditablePart {
  if (!mediaType(part.fields).startsWith('multipart/')) return edit(part);
  const boundary = boundaryOf(part);
  if (!boundary || depth > MOST_DEPTH) return part;
  const pieces = splitAtDelimiters(part.content, boundary);
  const closing = closingIndex(pieces, boundary);
  const end = closing < 0 ? pieces.length : closing;
  for (let index = 2; index < end; index += 2) {
    const child = readPart(pieces[index]?.slice(CRLF.length) ?? '');
    const edited = editLeaves(child, edit, depth + 1);
    if (writePart(edited) !== writePart(child)) pieces[index] = CRLF + writePart(edited);
  }
  return { ...part, content: pieces.join('') };
}

/** Parts that a list puts before and after the author's. */
export interface AddedParts {
  before: EditablePart[];
  after: EditablePart[];
}

const writeParts = (parts: EditablePart[], boundary: Octets): Octets =>
  parts.map((part) => `${CRLF}--${boundary}${CRLF}${writePart(part)}`).join('');

/** Adds parts to a multipart/mixed. Null for any other message, and for one that has no closing delimiter. */
export function addToMixed(message: EditablePart, { before, after }: AddedParts): EditablePart | null {
  const boundary = boundaryOf(message);
  if (!boundary || mediaType(message.fields) !== 'multipart/mixed') return null;
  // With a CRLF in front, the first delimiter has the same form as the others.
  const pieces = splitAtDelimiters(CRLF + message.content, boundary);
  const closing = closingIndex(pieces, boundary);
  if (closing < 0) return null;
  pieces.splice(closing, 0, writeParts(after, boundary));
  pieces.splice(1, 0, writeParts(before, boundary));
  return { ...message, content: pieces.join('').slice(CRLF.length) };
}

/** Moves the body and its Content fields into a new multipart/mixed, between the added parts. */
export function wrapInMixed(
  message: EditablePart,
  { before, after }: AddedParts,
  boundary: Octets,
  preamble = '',
): EditablePart {
  const isContentField = ({ key }: Field) => key.startsWith('content-');
  const inner = { fields: message.fields.filter(isContentField), content: message.content };
  const parts = writeParts([...before, inner, ...after], boundary);
  const outer = {
    fields: message.fields.filter((field) => !isContentField(field)),
    content: `${preamble ? preamble + parts : parts.slice(CRLF.length)}${CRLF}--${boundary}--${CRLF}`,
  };
  return withMissingFields(outer, 'MIME-Version: 1.0', `Content-Type: multipart/mixed; boundary="${boundary}"`);
}
