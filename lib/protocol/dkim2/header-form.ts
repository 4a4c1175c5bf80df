import { memo } from '../../base/memo.ts';
import { CRLF, type Octets } from '../../base/octets.ts';
import { pickFields, relaxedValue } from '../../mail/canonical-field.ts';
import type { Field } from '../../mail/message.ts';

/** The lower-case names, and starts of names, that the header hash leaves out (§4). */
export interface IgnoreList {
  names: ReadonlySet<string>;
  prefixes: readonly string[];
}

export const isIgnored = ({ names, prefixes }: IgnoreList, key: string): boolean =>
  names.has(key) || prefixes.some((prefix) => key.startsWith(prefix));

/** A change to an ignore list. A name that ends in `*` is a prefix. */
export function amendIgnored(list: IgnoreList, added: readonly string[], removed: readonly string[] = []): IgnoreList {
  const all = [...list.names, ...list.prefixes.map((prefix) => `${prefix}*`), ...added];
  const kept = all.filter((name) => !removed.includes(name));
  return {
    names: new Set(kept.filter((name) => !name.endsWith('*'))),
    prefixes: kept.filter((name) => name.endsWith('*')).map((name) => name.slice(0, -1)),
  };
}

/** A field, and the text that stands for it in the input of the header hash. */
export interface HeaderLine {
  field: Field;
  text: Octets;
}

/** How fields become the input of the header hash. Any form but the standard one is an old draft's, or a mistake. */
export interface HeaderForm {
  name(field: Field): Octets;
  separator: string;
  value(field: Field): Octets;
  /** Gets the fields top-most first. The sort is stable, so this decides the order of fields that share a name. */
  beforeSorting(fields: readonly Field[]): readonly Field[];
  compare(a: HeaderLine, b: HeaderLine): number;
  lineEnd: string;
  finalLineEnd: boolean;
}

function byOctets(a: Octets, b: Octets): number {
  if (a === b) return 0;
  return a < b ? -1 : 1;
}

export const sortedBy =
  (keyOf: (line: HeaderLine) => Octets): HeaderForm['compare'] =>
  (a, b) =>
    byOctets(keyOf(a), keyOf(b));

/** §6.2. */
export const STANDARD_HEADER_FORM: HeaderForm = {
  name: ({ key }) => key,
  separator: ':',
  value: relaxedValue,
  beforeSorting: (fields) => fields.toReversed(),
  compare: (a, b) => byOctets(a.field.key, b.field.key),
  lineEnd: CRLF,
  finalLineEnd: true,
};

// Departures from the standard form that older drafts share with today's mistakes.
export const TOP_DOWN = { beforeSorting: (fields) => fields } satisfies Partial<HeaderForm>;
export const UNSORTED = { ...TOP_DOWN, compare: () => 0 } satisfies Partial<HeaderForm>;
export const BY_WRITTEN_NAME = { compare: sortedBy(({ field }) => field.name) } satisfies Partial<HeaderForm>;

const writeField = (field: Field, form: HeaderForm): Octets =>
  field.key ? form.name(field) + form.separator + form.value(field) : field.raw;

/** The fields that the header hash covers, in message order. `names` replaces the ignore list where a family lists them. */
export const hashedFields = memo((fields: readonly Field[], ignored: IgnoreList, names?: readonly string[]): Field[] =>
  names ? pickFields(fields, names) : fields.filter(({ key }) => !isIgnored(ignored, key)),
);

/** The input of the header hash, from the fields that it covers. */
export function writeFields(fields: readonly Field[], form: HeaderForm): Octets {
  const lines = form.beforeSorting(fields).map((field) => ({ field, text: writeField(field, form) }));
  const texts = lines.sort(form.compare).map(({ text }) => text);
  return texts.join(form.lineEnd) + (form.finalLineEnd && texts.length ? form.lineEnd : '');
}

/** As `writeFields`, and remembered, since most drafts ask for the same. */
export const canonicalHeader = memo(writeFields);
