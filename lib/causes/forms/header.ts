// The axes of a header hash, apart from which fields it takes and how it writes a value.
import { CRLF, lowerAscii, type Octets } from '../../base/octets.ts';
import { relaxedValue } from '../../mail/canonical-field.ts';
import { displayName, type Field, fieldsBottomUp, parseField } from '../../mail/message.ts';
import {
  BY_WRITTEN_NAME,
  type HeaderForm,
  type HeaderLine,
  sortedBy,
  TOP_DOWN,
  UNSORTED,
  writeFields,
} from '../../protocol/dkim2/header-form.ts';
import { type Axis, choice, type WithOperand } from './axes.ts';
import { encodingAxis, type WithEncoding } from './encodings.ts';
import { RELAXED_VALUE, VALUE_AXES, type ValueForm, writeValue } from './field-value.ts';

/** Every step from the fields of a message to the input of a header hash. */
export interface HeaderSteps extends Omit<HeaderForm, 'value'>, ValueForm, WithEncoding, WithOperand {
  /** Which fields are hashed. */
  select(fields: readonly Field[]): readonly Field[];
  /** Follows the last field's line end. */
  ending: string;
}

export const headerSteps = (form: HeaderForm, select: HeaderSteps['select']): HeaderSteps => ({
  ...form,
  ...RELAXED_VALUE,
  select,
  ending: '',
  encode: (input) => input,
});

export function writeHeader(fields: readonly Field[], steps: HeaderSteps): Octets {
  // The verifier's own function remembers its results, which halves the time of a search.
  const isRelaxed = Object.entries(RELAXED_VALUE).every(([name, step]) => steps[name as keyof ValueForm] === step);
  const value = isRelaxed ? relaxedValue : (field: Field) => writeValue(field.value, steps);
  return steps.encode(writeFields(steps.select(fields), { ...steps, value }) + steps.ending);
}

/** Takes the fields of each name, bottom-most first, and keeps what `take` makes of them. */
const ofEachName = (take: (namesakes: Field[]) => Field[]) => ({
  beforeSorting: (fields: readonly Field[]) => [...fieldsBottomUp(fields).values()].flatMap(take),
});

const joinedBy = (separator: string, inOrder: (namesakes: Field[]) => Field[]) =>
  ofEachName((namesakes) => {
    const values = inOrder(namesakes).map((field) => relaxedValue(field));
    return [parseField(`${namesakes[0]?.name}:${values.join(separator)}`)];
  });

const topDown = (namesakes: Field[]) => namesakes.toReversed();
const byValue = (a: Field, b: Field) => (relaxedValue(a) < relaxedValue(b) ? -1 : 1);
const REPEATS = 'header-wrong-repeats';

const REPEATS_AXIS: Axis<HeaderSteps> = [
  choice(0, 'header-repeats-top-down', 'fields of one name go top-most first', TOP_DOWN),
  choice(
    1,
    REPEATS,
    'only the lowest field of each name is hashed',
    ofEachName((all) => all.slice(0, 1)),
  ),
  choice(
    1,
    REPEATS,
    'only the top-most field of each name is hashed',
    ofEachName((all) => all.slice(-1)),
  ),
  choice(2, REPEATS, 'fields of one name are joined by “, ”', joinedBy(', ', topDown)),
  choice(2, REPEATS, 'fields of one name are joined by “,”', joinedBy(',', topDown)),
  choice(
    2,
    REPEATS,
    'fields of one name are joined by “, ”, bottom-most first',
    joinedBy(', ', (all) => all),
  ),
  choice(
    2,
    REPEATS,
    'fields of one name are sorted by their values',
    ofEachName((all) => all.toSorted(byValue)),
  ),
  choice(
    2,
    REPEATS,
    'the top-most field of a name stands for each of them',
    ofEachName((all) => all.fill(all.at(-1) as Field)),
  ),
  choice(
    2,
    REPEATS,
    'the lowest field of a name stands for each of them',
    ofEachName((all) => all.fill(all[0] as Field)),
  ),
];

const ORDER = 'header-wrong-order';
const byName = sortedBy(({ field }) => field.key);

const ORDER_AXIS: Axis<HeaderSteps> = [
  choice(0, 'header-sorted-by-line', 'whole lines are sorted rather than names', {
    compare: sortedBy(({ text }) => text),
  }),
  choice(0, 'header-unsorted', 'the fields are not sorted', UNSORTED),
  choice(0, 'header-unsorted', 'the fields are not sorted, and go bottom-most first', { compare: UNSORTED.compare }),
  choice(1, 'header-name-case-kept', 'names are sorted as they are written', BY_WRITTEN_NAME),
  choice(1, ORDER, 'names are sorted with their colon', { compare: sortedBy(({ field }) => `${field.key}:`) }),
  choice(1, ORDER, 'names are sorted as in a dictionary, without their hyphens', {
    compare: sortedBy(({ field }) => field.key.replace(/[^a-z0-9]/g, '')),
  }),
  choice(2, ORDER, 'names are sorted in descending order', { compare: (a: HeaderLine, b: HeaderLine) => byName(b, a) }),
  choice(2, ORDER, 'shorter names come first', {
    compare: (a: HeaderLine, b: HeaderLine) => a.field.key.length - b.field.key.length || byName(a, b),
  }),
  choice(2, ORDER, 'whole lines are sorted without regard to case', {
    compare: sortedBy(({ text }) => lowerAscii(text)),
  }),
];

const beforeColon = ({ raw }: Field): Octets => raw.slice(0, raw.indexOf(':'));

/** The axes of a single field and of the text as a whole. DKIM1 has them too. */
export const FIELD_AXES: Axis<HeaderSteps>[] = [
  [
    choice(0, 'header-name-case-kept', 'names keep their case', { name: ({ name }: Field) => name }),
    choice(1, 'header-wrong-case', 'names are capitalised, as in Message-Id', {
      name: ({ key }: Field) => displayName(key),
    }),
    choice(2, 'header-wrong-case', 'names are put in upper case', { name: ({ key }: Field) => key.toUpperCase() }),
    choice(2, 'header-wrong-colon', 'white space before the colon is kept', {
      name: (field: Field) => lowerAscii(beforeColon(field)),
    }),
  ],
  [
    choice(0, 'header-space-after-colon', 'a space follows each colon', { separator: ': ' }),
    choice(2, 'header-wrong-colon', 'a space stands on each side of the colon', { separator: ' : ' }),
    choice(2, 'header-wrong-colon', 'the colon is left out', { separator: '' }),
    choice(2, 'header-wrong-colon', 'only the values are hashed', { name: () => '', separator: '' }),
  ],
  ...VALUE_AXES,
  [
    choice(0, 'header-lf-endings', 'fields end in LF', { lineEnd: '\n' }),
    choice(1, 'header-wrong-endings', 'nothing ends a field', { lineEnd: '' }),
    choice(2, 'header-wrong-endings', 'fields end in CR CR LF', { lineEnd: '\r\r\n' }),
    choice(2, 'header-wrong-endings', 'fields end in two CRLFs', { lineEnd: CRLF + CRLF }),
    choice(2, 'header-wrong-endings', 'fields end in the four characters \\r\\n', { lineEnd: '\\r\\n' }),
  ],
  encodingAxis('header-double-encoded', 'header-wrong-encoding'),
];

export const HEADER_AXES: Axis<HeaderSteps>[] = [
  REPEATS_AXIS,
  ORDER_AXIS,
  ...FIELD_AXES,
  [
    choice(0, 'header-no-final-crlf', 'the last CRLF is left off', { finalLineEnd: false }),
    choice(1, 'header-wrong-endings', 'the empty line after the header is hashed too', { ending: CRLF }),
    choice(2, 'header-wrong-endings', 'a NUL octet follows the last field', { ending: '\0' }),
  ],
];
