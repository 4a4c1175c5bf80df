import { CRLF } from '../base/octets.ts';
import { dkim1Id } from '../causes/checked.ts';
import type { Field } from '../mail/message.ts';
import type { Tag } from '../mail/tag-list.ts';
import type { Evidence } from '../pipeline/evidence.ts';
import { linePieces, type Row, type View } from './rows.ts';

interface Tagged {
  id: string;
  field: Field;
  tags: readonly Tag[];
}

/** The fields that have tags, with the ids by which the report knows them. */
export const taggedFields = ({ verification: { chain }, dkim1 }: Evidence): Tagged[] => [
  ...chain.instances,
  ...chain.signatures,
  ...dkim1.map(({ signature }, index) => ({ ...signature, id: dkim1Id(index) })),
];

/** A field line by line, with each tag marked by its location. */
export function fieldView(field: Field, tagged: Tagged | undefined, kind: Row['kind'] = 'plain', ref?: string): View {
  const starts = [0];
  for (let at = field.raw.indexOf(CRLF); at >= 0; at = field.raw.indexOf(CRLF, at + 2)) starts.push(at + 2);
  return {
    length: starts.length,
    row(index) {
      const start = starts[index] ?? 0;
      const end = (starts[index + 1] ?? field.raw.length + 2) - 2;
      const marks = (tagged?.tags ?? [])
        .filter(({ span }) => span.start < end && span.end > start)
        .map(({ name, span }) => ({
          start: Math.max(0, span.start - start),
          end: Math.min(end, span.end) - start,
          ref: `${tagged?.id}.${name}`,
        }));
      return { kind, ref, pieces: linePieces(field.raw.slice(start, end), marks) };
    },
  };
}

/** Fields that were recovered are copies. This puts back the message's own for those with tags, found by their text. */
export function withTaggedFields(fields: readonly Field[], evidence: Evidence): Field[] {
  const tagged = new Set(taggedFields(evidence).map(({ field }) => field));
  const byText = new Map([...tagged].map((field) => [field.raw, field]));
  return fields.map((field) => (tagged.has(field) ? field : (byText.get(field.raw) ?? field)));
}
