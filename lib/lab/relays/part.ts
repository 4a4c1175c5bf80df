// A message or MIME part, and edits of its header fields.
import { bytesToOctets, CRLF, type Octets, octetsToBytes } from '../../base/octets.ts';
import { trim } from '../../base/whitespace.ts';
import { type Field, parseField, parseMessage } from '../../mail/message.ts';
import type { Edit } from '../edit.ts';

/** A whole message, or one MIME part of it. */
export interface Part {
  fields: readonly Field[];
  /** Still in its transfer encoding. */
  content: Octets;
}

export type PartEdit = (part: Part) => Part;

export function readPart(octets: Octets): Part {
  const { fields, body } = parseMessage(octetsToBytes(octets));
  return { fields, content: bytesToOctets(body.bytes) };
}

export const writePart = ({ fields, content }: Part): Octets =>
  fields.map(({ raw }) => raw + CRLF).join('') + CRLF + content;

export const newPart = (fields: Octets[], content: Octets): Part => ({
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
export function fieldValue({ fields }: Part, key: string): Octets | undefined {
  const field = fields.find((field) => field.key === key);
  return field && trim(field.value);
}

export const withFields = (part: Part, ...added: Octets[]): Part => ({
  ...part,
  fields: [...part.fields, ...added.map((raw) => parseField(raw))],
});

export const withoutFields = (part: Part, ...keys: string[]): Part => ({
  ...part,
  fields: part.fields.filter(({ key }) => !keys.includes(key)),
});

/** Replaces the first field of that name where it stands, or adds the field at the end. */
export function withField(part: Part, raw: Octets): Part {
  const field = parseField(raw);
  const index = part.fields.findIndex(({ key }) => key === field.key);
  return index < 0 ? withFields(part, raw) : { ...part, fields: part.fields.with(index, field) };
}

export function withMissingFields(part: Part, ...wanted: Octets[]): Part {
  return withFields(part, ...wanted.filter((raw) => fieldValue(part, parseField(raw).key) === undefined));
}
