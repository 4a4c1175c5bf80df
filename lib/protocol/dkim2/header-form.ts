import { memo } from '../../base/memo.ts';
import { CRLF, type Octets, textToOctets } from '../../base/octets.ts';
import { strip } from '../../base/whitespace.ts';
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

/** How fields become the input of the header hash. Every option but the standard one is an old draft or a mistake. */
export interface HeaderForm {
  whitespace: 'collapsed' | 'deleted' | 'space-after-fold';
  separator: ':' | ': ';
  nameCase: 'lower' | 'kept';
  sort: 'name' | 'written-name' | 'line' | 'none';
  repeats: 'bottom-up' | 'top-down';
  lineEnd: string;
  finalLineEnd: boolean;
  doubleEncoded: boolean;
}

/** §6.2. */
export const STANDARD_HEADER_FORM: HeaderForm = {
  whitespace: 'collapsed',
  separator: ':',
  nameCase: 'lower',
  sort: 'name',
  repeats: 'bottom-up',
  lineEnd: CRLF,
  finalLineEnd: true,
  doubleEncoded: false,
};

function writeField(field: Field, form: HeaderForm): Octets {
  if (!field.key) return field.raw;
  let value = form.whitespace === 'deleted' ? strip(field.value) : relaxedValue(field);
  if (form.whitespace === 'space-after-fold' && /^[ \t]*\r\n/.test(field.value)) value = ` ${value}`;
  return (form.nameCase === 'lower' ? field.key : field.name) + form.separator + value;
}

function byOctets(a: Octets, b: Octets): number {
  if (a === b) return 0;
  return a < b ? -1 : 1;
}

/** The fields that the header hash covers, in message order. `names` replaces the ignore list where a family lists them. */
export const hashedFields = memo((fields: readonly Field[], ignored: IgnoreList, names?: readonly string[]): Field[] =>
  names ? pickFields(fields, names) : fields.filter(({ key }) => !isIgnored(ignored, key)),
);

/** The input of the header hash, from the fields that it covers. */
export const canonicalHeader = memo((fields: readonly Field[], form: HeaderForm): Octets => {
  const lines = fields.map((field) => ({ field, line: writeField(field, form) }));
  if (form.repeats === 'bottom-up') lines.reverse();
  if (form.sort === 'name') lines.sort((a, b) => byOctets(a.field.key, b.field.key));
  if (form.sort === 'written-name') lines.sort((a, b) => byOctets(a.field.name, b.field.name));
  if (form.sort === 'line') lines.sort((a, b) => byOctets(a.line, b.line));
  const text =
    lines.map(({ line }) => line).join(form.lineEnd) + (form.finalLineEnd && lines.length ? form.lineEnd : '');
  return form.doubleEncoded ? textToOctets(text) : text;
});
