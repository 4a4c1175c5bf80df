// The diff of two lists of header fields.

import type { Octets } from '../../base/octets.ts';
import { unfold } from '../../base/whitespace.ts';
import { relaxedField, relaxedValue } from '../../mail/canonical-field.ts';
import { decodeEncodedWords } from '../../mail/encoded-words.ts';
import type { Field } from '../../mail/message.ts';
import { alignLists } from '../align.ts';
import { type DiffSide, hunksOf, type LineDiff } from '../line-diff.ts';

export interface FieldChange {
  kind: 'added' | 'removed' | 'changed' | 'moved' | 're-encoded' | 'respaced';
  before: Field | undefined;
  after: Field | undefined;
}

export interface HeaderDiff extends LineDiff {
  fields: { before: readonly Field[]; after: readonly Field[] };
  changes: FieldChange[];
}

export const isHeaderDiff = (diff: LineDiff): diff is HeaderDiff => 'changes' in diff;

export interface HeaderStyle {
  decoded: boolean;
  /** White space and the case of names count, as they may for DKIM1. A recipe does not keep them. */
  exact: boolean;
  ref?(field: Field): string | undefined;
  isCovered?: ((field: Field) => boolean) | undefined;
}

export const SAME_TEXT = 'same text, new encoding';

const NOTES: Partial<Record<FieldChange['kind'], string>> = {
  moved: 'moved',
  're-encoded': SAME_TEXT,
  respaced: 'same value, new spacing or capitals',
};

export const decodedValue = (field: Field): Octets => decodeEncodedWords(relaxedValue(field));

/** A field on one line. A restored value may lack the space after the colon, which is not hashed and is no change. */
export function fieldLine(field: Field, { decoded, exact }: HeaderStyle): Octets {
  const line = exact ? unfold(field.raw) : unfold(field.raw).replace(/^([^:]*:)(?=[^ \t])/, '$1 ');
  return decoded ? decodeEncodedWords(line) : line;
}

/** Pairs each added field with a removed one of its name, the most alike first. */
function pairFields(removed: readonly Field[], added: readonly Field[], exact: boolean): FieldChange[] {
  const likenesses: [FieldChange['kind'], (field: Field) => string][] = [
    ['moved', (field) => (exact ? field.raw : relaxedField(field))],
    ['respaced', relaxedField],
    ['re-encoded', (field) => `${field.key}:${decodedValue(field)}`],
    ['changed', (field) => field.key],
  ];
  const changes: FieldChange[] = [];
  const [leftBefore, leftAfter] = [new Set(removed), new Set(added)];
  for (const [kind, keyOf] of likenesses) {
    const byKey = new Map<string, Field[]>();
    for (const field of [...leftBefore].reverse()) {
      const key = keyOf(field);
      const sameKey = byKey.get(key);
      if (sameKey) sameKey.push(field);
      else byKey.set(key, [field]);
    }
    for (const after of leftAfter) {
      const before = byKey.get(keyOf(after))?.pop();
      if (!before) continue;
      changes.push({ kind, before, after });
      leftBefore.delete(before);
      leftAfter.delete(after);
    }
  }
  for (const after of leftAfter) changes.push({ kind: 'added', before: undefined, after });
  for (const before of leftBefore) changes.push({ kind: 'removed', before, after: undefined });
  return changes;
}

export function headerDiff(was: readonly Field[], now: readonly Field[], style: HeaderStyle): HeaderDiff {
  const changeOf = {
    before: new Map<Field | undefined, FieldChange>(),
    after: new Map<Field | undefined, FieldChange>(),
  };
  const side = (fields: readonly Field[], own: 'before' | 'after'): DiffSide => ({
    length: fields.length,
    line: (index) => (fields[index] ? fieldLine(fields[index], style) : ''),
    ref: (index) => fields[index] && style.ref?.(fields[index]),
    isCovered: (index) => !fields[index] || (style.isCovered?.(fields[index]) ?? true),
    note: (index) => NOTES[changeOf[own].get(fields[index])?.kind ?? 'added'],
    counterpart(index) {
      const other = changeOf[own].get(fields[index])?.[own === 'before' ? 'after' : 'before'];
      return other && fieldLine(other, style);
    },
  });
  const keys = (fields: readonly Field[]) => fields.map((field) => (style.exact ? field.raw : relaxedField(field)));
  const runs = alignLists(keys(was), keys(now));
  const diff: LineDiff = { before: side(was, 'before'), after: side(now, 'after'), runs, noun: 'field' };
  const hunks = hunksOf(diff);
  const changes = pairFields(
    hunks.flatMap(({ before, removed }) => was.slice(before, before + removed)),
    hunks.flatMap(({ after, added }) => now.slice(after, after + added)),
    style.exact,
  );
  for (const change of changes) {
    changeOf.before.set(change.before, change);
    changeOf.after.set(change.after, change);
  }
  return { ...diff, fields: { before: was, after: now }, changes };
}
