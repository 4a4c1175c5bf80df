import { memo } from '../base/memo.ts';
import type { Octets } from '../base/octets.ts';
import { collapse, strip, trim } from '../base/whitespace.ts';
import { type Field, fieldsBottomUp } from './message.ts';

export const relaxedValue = memo((field: Field): Octets => trim(collapse(field.value)));

/** RFC 6376 §3.4.2, without the CRLF. */
export const relaxedField = (field: Field): Octets => `${field.key}:${relaxedValue(field)}`;

/** A value as the signing input has it (§12.8). */
export const strippedValue = memo((field: Field): Octets => strip(field.value));

/** RFC 6376 §5.4.2: each mention of a name takes the lowest field not yet taken, if one is left. */
export function pickFields(fields: readonly Field[], keys: readonly string[]): Field[] {
  const byName = fieldsBottomUp(fields);
  const taken = new Map<string, number>();
  const picked: Field[] = [];
  for (const key of keys) {
    const index = taken.get(key) ?? 0;
    const field = key && byName.get(key)?.[index];
    if (!field) continue;
    taken.set(key, index + 1);
    picked.push(field);
  }
  return picked;
}
