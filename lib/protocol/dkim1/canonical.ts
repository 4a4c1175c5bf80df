// RFC 6376 §3.7.
import { memo } from '../../base/memo.ts';
import { CRLF, octetsToBytes, sliceChunks, totalLength } from '../../base/octets.ts';
import type { Body } from '../../mail/body.ts';
import { type BodyForm, canonicalBody } from '../../mail/canonical-body.ts';
import { pickFields, relaxedField } from '../../mail/canonical-field.ts';
import { type Field, parseField } from '../../mail/message.ts';
import { findTag } from '../../mail/tag-list.ts';
import type { Dkim1Signature } from './read.ts';

const namesAsSet = memo((names: readonly string[]) => new Set(names));

/** A signature never signs its own field as one of those in `h=`. */
export function signedFields({ field: own, signedNames }: Dkim1Signature, fields: readonly Field[]): Field[] {
  const named = signedNames && namesAsSet(signedNames);
  if (!named) return [];
  return pickFields(
    fields.filter((field) => named.has(field.key) && field !== own),
    signedNames,
  );
}

/** The signature's own field, without the value of `b=`. */
export function emptiedField({ field, tags }: Dkim1Signature): Field {
  const { start, end } = findTag(tags, 'b')?.paddedSpan ?? { start: 0, end: 0 };
  return parseField(field.raw.slice(0, start) + field.raw.slice(end));
}

export function dkim1HeaderInput(signature: Dkim1Signature, fields: readonly Field[]): Uint8Array {
  const all = [...signedFields(signature, fields), emptiedField(signature)];
  return octetsToBytes(
    all.map((field) => (signature.forms?.header === 'relaxed' ? relaxedField(field) : field.raw)).join(CRLF),
  );
}

/** The canonical body, cut to `length` octets where `l=` says so, and the length that it had. */
export function dkim1BodyInput(body: Body, form: BodyForm, length: number | null) {
  const whole = canonicalBody(body, form);
  return { chunks: length === null ? whole : sliceChunks(whole, 0, length), fullLength: totalLength(whole) };
}
