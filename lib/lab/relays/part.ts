// A message or MIME part, and edits of its header fields.
import { bytesToOctets, CRLF, type Octets, octetsToBytes } from '../../base/octets.ts';
import { trim } from '../../base/whitespace.ts';
import { type Field, parseField, parseMessage } from '../../mail/message.ts';
import type { Edit } from '../edit.ts';

/** A whole message, or one MIME part of it. */
export interface EditablePart {
  fields: readonly Field[];
  /** Still in its transfer encoding. */
  content: Octets;
}

export type PartEdit = (part: EditablePart) => EditablePart;

export function readPart(octets: Octets): EditablePart {
  const { fields, body } = parseMessage(octetsToBytes(octets));
  return { fields, content: bytesToOctets(body.bytes) };
}

export const writePart = ({ fields, content }: EditablePart): Octets =>
  fields.map(({ raw }) => raw + CRLF).join('') + CRLF + content;

export const newPart = (fields: Octets[], content: Octets): EditablePart => ({
  fields: fields.map((raw) => parseField(raw)),
  content,
});

export const withFinalCrlf = (text: Octets): Octets => (!text || text.endsWith(CRLF) ? text : text + CRLF);

/** Applies the edits to the whole message, in order. */
export function editMessage(...edits: PartEdit[]): Edit {
  return (message) => {
    const edited = edits.reduce((part, edit) => edit(part), readPart(bytesToOctets(message)));
    return octetsToBytes(withFinalCrlf(writePart(edited)));
  };
}

/** The trimmed value of the first field with this lower-case name. */
export function fieldValue({ fields }: EditablePart, key: string): Octets | undefined {
  const field = fields.find((field) => field.key === key);
  return field && trim(field.value);
}

export const withFields = (part: EditablePart, ...added: Octets[]): EditablePart => ({
  ...part,
  fields: [...part.fields, ...added.map((raw) => parseField(raw))],
});

export const withoutFields = (part: EditablePart, ...keys: string[]): EditablePart => ({
  ...part,
  fields: part.fields.filter(({ key }) => !keys.includes(key)),
});

/** Replaces the first field of that name where it stands, or adds the field at the end. */
export function withField(part: EditablePart, raw: Octets): EditablePart {
  const field = parseField(raw);
  const index = part.fields.findIndex(({ key }) => key === field.key);
  return index < 0 ? withFields(part, raw) : { ...part, fields: part.fields.with(index, field) };
}

export function withMissingFields(part: EditablePart, ...wanted: Octets[]): EditablePart {
  return withFields(part, ...wanted.filter((raw) => fieldValue(part, parseField(raw).key) === undefined));
}
