import type { Evidence } from '../analysis/analysis.ts';
import { bytesToOctets, CRLF } from '../base/octets.ts';
import { isIgnored } from '../dkim2/header-form.ts';
import { fieldsAsSent, isKnown, type Revision } from '../dkim2/revisions.ts';
import { type Body, bodyLine, indexAtOrBelow } from '../mail/body.ts';
import type { Field } from '../mail/message.ts';
import type { Tag } from '../mail/tag-list.ts';
import { dkim1Id } from '../report/fields.ts';
import { joinViews, LONGEST_ROW, linePieces, listView, noteView, type Row, textRow, type View } from './rows.ts';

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

/** The step of a revision's recipe that copies each body line. */
export function copyingStep({ instance }: Revision): (line: number) => string | undefined {
  const steps = instance?.recipe?.body;
  const copies = (Array.isArray(steps) ? steps : [])
    .filter((step) => step.kind === 'copy')
    .sort((a, b) => a.from - b.from);
  const starts = copies.map(({ from }) => from - 1);
  return (line) => {
    const step = copies[indexAtOrBelow(starts, line)];
    return step && line >= step.from - 1 && line < step.to ? `${instance?.id}.r.${step.path}` : undefined;
  };
}

/** The location of the steps for a field's name, if a revision's recipe has any. */
export function namingStep({ instance }: Revision, { key }: Field): string | undefined {
  const headers = instance?.recipe?.headers;
  return headers && headers !== 'lost' && headers.has(key) ? `${instance.id}.r.h.${key}` : undefined;
}

function bodyView(body: Body, refOf: (line: number) => string | undefined): View {
  return {
    length: body.lineCount,
    row(index) {
      const line = bodyLine(body, index);
      const pieces = linePieces(bytesToOctets(line.subarray(0, LONGEST_ROW)), [], {
        omitted: Math.max(0, line.length - LONGEST_ROW),
      });
      return { kind: 'plain', label: `${index + 1}`, pieces, ref: refOf(index) };
    },
  };
}

/** A whole revision. Fields that are not hashed are muted, and body lines are numbered as recipes count them. */
export function messageView(revision: Revision, evidence: Evidence): View {
  const { fields, body, m } = revision;
  const { chain, rules } = evidence.verification;
  const tagged = new Map(taggedFields(evidence).map((entry) => [entry.field, entry]));
  const isMuted = (field: Field) =>
    chain.instances.length > 0 && !tagged.has(field) && isIgnored(rules.ignored, field.key);
  const given = isKnown(fields) ? fields : fields.unknown === 'not-given' ? evidence.delivery.message.fields : [];
  const header = fieldsAsSent(given, m, chain).map((field) =>
    fieldView(field, tagged.get(field), isMuted(field) ? 'muted' : 'plain', namingStep(revision, field)),
  );
  return joinViews([
    ...header,
    isKnown(fields) ? listView([textRow('plain', '')]) : noteView(`The header is not known: ${fields.why}.`),
    isKnown(body) ? bodyView(body, copyingStep(revision)) : noteView(`The body is not known: ${body.why}.`),
  ]);
}
