import { CRLF } from '../base/octets.ts';
import { visibleOctets } from '../base/visible.ts';
import { trim } from '../base/whitespace.ts';
import { listed, quoted } from '../base/words.ts';
import type { HeaderForm } from '../dkim2/header-form.ts';
import { replaceSpans } from '../dkim2/signing-input.ts';
import { pickFields } from '../mail/canonical-field.ts';
import { type Field, parseField } from '../mail/message.ts';
import type { FormMistake, Repair } from './diagnosis.ts';

export const HEADER_FORM_MISTAKES: FormMistake<HeaderForm>[] = [
  { code: 'header-space-after-colon', condition: 'a space follows each colon', forms: [{ separator: ': ' }] },
  {
    code: 'header-fold-leading-space',
    condition: 'a value folded straight after the colon keeps a leading space',
    forms: [{ whitespace: 'space-after-fold' }],
  },
  {
    code: 'header-all-wsp-removed',
    condition: 'all white space is deleted from the values',
    forms: [{ whitespace: 'deleted' }],
  },
  {
    code: 'header-repeats-top-down',
    condition: 'fields of one name go top-most first',
    forms: [{ repeats: 'top-down' }],
  },
  { code: 'header-sorted-by-line', condition: 'whole lines are sorted rather than names', forms: [{ sort: 'line' }] },
  {
    code: 'header-unsorted',
    condition: 'the fields are not sorted',
    forms: [{ sort: 'none', repeats: 'top-down' }, { sort: 'none' }],
  },
  {
    code: 'header-name-case-kept',
    condition: 'names keep their case',
    forms: [{ nameCase: 'kept' }, { nameCase: 'kept', sort: 'written-name' }, { sort: 'written-name' }],
  },
  { code: 'header-lf-endings', condition: 'fields end in LF', forms: [{ lineEnd: '\n' }] },
  { code: 'header-no-final-crlf', condition: 'the last CRLF is left off', forms: [{ finalLineEnd: false }] },
  {
    code: 'header-double-encoded',
    condition: '8-bit octets are read as Latin-1 and encoded as UTF-8',
    forms: [{ doubleEncoded: true }],
  },
];

const LIST_FIELD = /^(?:list-|archived-at$|precedence$|sender$|errors-to$|reply-to$|mailing-list$|message-id-hash$)/;
const MOST_SUSPECTS = 48;

const MOST_IN_SUBSETS = 6;

/** Every subset but the empty and the whole one. */
function* subsets<Item>(items: readonly Item[]): Generator<Item[]> {
  for (let mask = 1; mask < 2 ** items.length - 1; mask++) yield items.filter((_, index) => mask & (1 << index));
}

const replacing = (fields: readonly Field[], changed: ReadonlyMap<Field, string>): Field[] =>
  fields.map((field) => (changed.has(field) ? parseField(`${field.name}:${changed.get(field)}`) : field));

function* untaggedSubjects(fields: Field[]): Generator<Repair<Field[]>> {
  const subject = fields.find(({ key }) => key === 'subject');
  // The tag leads the Subject, or follows "Re:".
  const tags = /^((?:[ \t\r\n]*[a-z]{2,3}:){0,3}[ \t\r\n]*)(\[[^\]]{1,80}\])[ \t\r\n]*/i;
  let value = subject?.value ?? '';
  const removed: string[] = [];
  for (let found = tags.exec(value); subject && found && removed.length < 3; found = tags.exec(value)) {
    value = found[1] + value.slice(found[0].length);
    removed.push(found[2] ?? '');
    const change = `${quoted(visibleOctets(removed.join(' ')))} was put in the Subject`;
    yield {
      content: replacing(fields, new Map([[subject, value]])),
      causes: [{ code: 'header-subject-tagged', change }],
    };
  }
}

function* unfoldings(fields: Field[], hashed: readonly Field[]): Generator<Repair<Field[]>> {
  const repair = (changed: [Field, string][]): Repair<Field[]> => ({
    content: replacing(fields, new Map(changed)),
    causes: [
      {
        code: 'header-refolded',
        change: `White space was added after a comma in ${listed(changed.map(([{ name }]) => name))}`,
      },
    ],
  });
  // A later hop may have unfolded the field again, which leaves the space without the fold.
  for (const gap of [/(?<=,)\r\n[ \t]+/g, /(?<=,)(?:\r\n)?[ \t]+/g]) {
    const suspects = hashed.filter(({ key, value }) => key && value.search(gap) >= 0).slice(0, MOST_SUSPECTS);
    if (suspects.length > 1) yield repair(suspects.map((field) => [field, field.value.replace(gap, '')]));
    for (const field of suspects) {
      yield repair([[field, field.value.replace(gap, '')]]);
      const gaps = [...field.value.slice(0, 4096).matchAll(gap)].map(({ index, 0: text }) => ({
        start: index,
        end: index + text.length,
      }));
      for (const some of subsets(gaps.slice(0, MOST_IN_SUBSETS)))
        yield repair([[field, replaceSpans(field.value, some, () => '')]]);
    }
  }
}

/** The names that a hop says it hashed, from the `hn=` of its X-DKIM2-Info. */
function* unlistedFields(fields: readonly Field[], hashed: readonly Field[]): Generator<Field[]> {
  for (const { value } of fields.filter(({ key }) => key === 'x-dkim2-info').slice(0, MOST_SUSPECTS)) {
    const names = /(?:^|[; \t])hn=([^;]*)/.exec(value.replaceAll(CRLF, ''))?.[1]?.split(',').map(trim);
    if (!names) continue;
    const listedFields = new Set(pickFields(hashed, names));
    yield hashed.filter((field) => !listedFields.has(field));
  }
}

/** Sets of fields that may have been added, likeliest first. */
function* addedSets(
  fields: readonly Field[],
  hashed: readonly Field[],
  own: Field,
  thorough: boolean,
): Generator<Field[]> {
  yield* unlistedFields(fields, hashed);
  const above = new Set(fields.slice(0, Math.max(0, fields.indexOf(own))));
  const listFields = hashed.filter(({ key }) => LIST_FIELD.test(key));
  yield hashed.filter((field) => above.has(field));
  yield listFields;
  yield hashed.filter((field) => above.has(field) || LIST_FIELD.test(field.key));
  // The author may have written one of the list's usual fields.
  for (const kept of listFields.slice(0, MOST_SUSPECTS)) yield listFields.filter((field) => field !== kept);
  const unsubscribing = listFields.filter(({ key }) => key.startsWith('list-unsubscribe'));
  const authors = listFields.filter(({ key }) => key === 'reply-to' || key === 'sender' || key === 'precedence');
  for (const kept of subsets([unsubscribing, ...authors.slice(0, 3).map((field) => [field]), []]))
    yield listFields.filter((field) => !kept.flat().includes(field));
  const ends =
    hashed.length > MOST_SUSPECTS
      ? [...hashed.slice(0, MOST_SUSPECTS / 2), ...hashed.slice(-MOST_SUSPECTS / 2)]
      : hashed;
  for (const field of ends) yield [field];
  for (const field of listFields.length ? ends : []) yield [...listFields, field];
  for (let size = 2; size < ends.length; size++) yield* [ends.slice(0, size), ends.slice(-size)];
  if (!thorough) return;
  for (const [index, first] of ends.entries()) {
    for (const second of ends.slice(index + 1)) yield [first, second];
  }
  for (let size = 3; size <= 12; size++) {
    for (let start = 1; start + size < ends.length; start++) yield ends.slice(start, start + size);
  }
}

function* withoutAdded(
  base: Repair<Field[]>,
  isHashed: (field: Field) => boolean,
  own: Field,
): Generator<Repair<Field[]>> {
  const { content: fields, causes } = base;
  for (const added of addedSets(fields, fields.filter(isHashed), own, !causes.length)) {
    if (!added.length) continue;
    const dropped = new Set(added);
    const names = fields
      .filter((field) => dropped.has(field))
      .map(({ name, raw }) => name || `the line ${quoted(visibleOctets(raw.slice(0, 80)))}`);
    const change = `${listed(names)} ${dropped.size > 1 ? 'were' : 'was'} added`;
    yield {
      content: fields.filter((field) => !dropped.has(field)),
      causes: [{ code: 'header-field-added', change }, ...causes],
    };
  }
}

/** Changes that hops without DKIM2 make to a header. `own` is the instance field whose hash fails. */
export function* headerRepairs(
  fields: Field[],
  isHashed: (field: Field) => boolean,
  own: Field,
): Generator<Repair<Field[]>> {
  yield {
    content: [...fields, parseField('Bcc:')],
    causes: [{ code: 'header-field-removed', change: 'An empty Bcc field was removed' }],
  };
  const untagged = [...untaggedSubjects(fields)];
  yield* untagged;
  yield* unfoldings(fields, fields.filter(isHashed));
  // A list commonly does both: it tags the Subject and adds its own fields.
  for (const base of [...untagged.slice(0, 1), { content: fields, causes: [] }])
    yield* withoutAdded(base, isHashed, own);
}
