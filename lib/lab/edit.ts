// Edits of a whole message, as hops make them.
import { bytesToOctets, joinBytes, type Octets, octetsToBytes } from '../base/octets.ts';
import { endsInCrlf } from '../mail/lines.ts';
import { headerToBytes, parseField, parseMessage } from '../mail/message.ts';

export type Edit = (message: Uint8Array) => Uint8Array;

export const inSequence =
  (...edits: Edit[]): Edit =>
  (message) =>
    edits.reduce((edited, edit) => edit(edited), message);

/** Rewrites the list of header fields, each given whole and without its last CRLF. */
export const editHeader =
  (rewrite: (fields: Octets[]) => Octets[]): Edit =>
  (message) => {
    const { fields, body } = parseMessage(message);
    return joinBytes([headerToBytes(rewrite(fields.map(({ raw }) => raw)).map((raw) => parseField(raw))), body.bytes]);
  };

export const editBody =
  (rewrite: (body: Octets) => Octets): Edit =>
  (message) => {
    const { fields, body } = parseMessage(message);
    const ended = bytesToOctets(body.bytes) + (body.count && !endsInCrlf(body.bytes) ? '\r\n' : '');
    return joinBytes([headerToBytes(fields), octetsToBytes(rewrite(ended))]);
  };

export const addFields = (...added: Octets[]): Edit => editHeader((fields) => [...added, ...fields]);

/** Rewrites the value of each field with this lower-case name; null removes the field. */
export const editField = (key: string, rewrite: (value: Octets) => Octets | null): Edit =>
  editHeader((fields) =>
    fields.flatMap((raw) => {
      const field = parseField(raw);
      const value = field.key === key ? rewrite(field.value) : field.value;
      if (value === null) return [];
      return value === field.value ? raw : `${field.name}:${value}`;
    }),
  );

export const tagSubject = (tag: Octets): Edit =>
  editField('subject', (value) => ` [${tag}]${value.startsWith(' ') ? '' : ' '}${value}`);

export const appendLines = (...lines: Octets[]): Edit =>
  editBody((body) => body + lines.map((line) => `${line}\r\n`).join(''));

/** What a mailing list does: a Subject tag, its own fields and a footer. */
export function listEdit(name: string, domain: string): Edit {
  return inSequence(
    tagSubject(name),
    addFields(`List-Id: <${name}.${domain}>`, `List-Unsubscribe: <mailto:${name}-leave@${domain}>`),
    appendLines('--', `${name} mailing list`, `To leave, write to ${name}-leave@${domain}`),
  );
}
