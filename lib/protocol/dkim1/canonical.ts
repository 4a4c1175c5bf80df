// RFC 6376 §3.7.
import { CRLF, octetsToBytes } from '../../base/octets.ts';
import type { Body } from '../../mail/body.ts';
import { type BodyForm, canonicalBody } from '../../mail/canonical-body.ts';
import { pickFields, relaxedField } from '../../mail/canonical-field.ts';
import { type Field, parseField } from '../../mail/message.ts';
import { findTag } from '../../mail/tag-list.ts';
import type { Dkim1Signature } from './read.ts';

/** A signature never signs its own field as one of those in `h=`. */
export const signedFields = (signature: Dkim1Signature, fields: readonly Field[]): Field[] =>
  pickFields(
    fields.filter((field) => field !== signature.field),
    signature.signedNames ?? [],
  );

export function dkim1HeaderInput(signature: Dkim1Signature, fields: readonly Field[]): Uint8Array {
  const { raw } = signature.field;
  const { start, end } = findTag(signature.tags, 'b')?.paddedSpan ?? { start: 0, end: 0 };
  const all = [...signedFields(signature, fields), parseField(raw.slice(0, start) + raw.slice(end))];
  return octetsToBytes(
    all.map((field) => (signature.forms?.header === 'relaxed' ? relaxedField(field) : field.raw)).join(CRLF),
  );
}

/** The canonical body, cut to `length` octets where `l=` says so, and the length that it had. */
export function dkim1BodyInput(body: Body, form: BodyForm, length: number | null) {
  let fullLength = 0;
  const chunks = canonicalBody(body, form).map((chunk) => {
    const room = length === null ? chunk.length : Math.max(0, length - fullLength);
    fullLength += chunk.length;
    return room < chunk.length ? chunk.subarray(0, room) : chunk;
  });
  return { chunks, fullLength };
}
