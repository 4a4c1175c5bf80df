// The axes of a DKIM2 signing input.
import { CRLF, lowerAscii, type Octets } from '../../base/octets.ts';
import { strip, trim, unfold } from '../../base/whitespace.ts';
import { count } from '../../base/words.ts';
import { relaxedValue } from '../../mail/canonical-field.ts';
import { type Field, parseField } from '../../mail/message.ts';
import type { Signature } from '../../protocol/dkim2/chain.ts';
import {
  DOT_FOR_VALUES,
  EMPTY_TAG,
  STANDARD_SIGNING_FORM as RIGHT,
  replaceSpans,
  type SigningForm,
} from '../../protocol/dkim2/signing-input.ts';
import { type Axis, choice, type WithOperand } from './axes.ts';
import { SIGNED_FIELD_AXES } from './signing-fields.ts';

/** A signing form whose `value` is split into the steps that go wrong independently. */
export interface SigningSteps extends SigningForm, WithOperand {
  /** These are applied to each value in turn, after `value`. */
  tags(value: Octets, isOwn: boolean): Octets;
  letters(value: Octets): Octets;
  semicolon(value: Octets, isOwn: boolean): Octets;
}

export const signingSteps = (form: SigningForm): SigningSteps => ({
  ...form,
  tags: (value) => value,
  letters: (value) => value,
  semicolon: (value) => value,
});

export const stepsToForm = (steps: SigningSteps): SigningForm => ({
  ...steps,
  value: (field, isOwn) => steps.semicolon(steps.letters(steps.tags(steps.value(field, isOwn), isOwn)), isOwn),
});

const EMPTYING = 'sig-wrong-emptying';
const OWN_VALUE_AXIS: Axis<SigningSteps> = [
  choice(0, 'sig-dot-placeholder', 'the emptied signature value is a dot', DOT_FOR_VALUES),
  choice(0, 'sig-s-emptied', 'the whole of s= is emptied', EMPTY_TAG),
  choice(1, EMPTYING, 's= is left out', {
    emptied: (own: Signature) => RIGHT.emptied(own).replace(/(?<=[;:])\s*s\s*=[^;]*;?/, ''),
  }),
  choice(2, EMPTYING, 's= is left out, with the semicolon before it', {
    emptied: (own: Signature) => RIGHT.emptied(own).replace(/;\s*s\s*=[^;]*/, ''),
  }),
  choice(1, EMPTYING, 'the colon before the signature value is left out too', {
    emptied: ({ field, valueSpans }: Signature) =>
      replaceSpans(
        field.raw,
        valueSpans.map(({ start, end }) => ({ start: field.raw.lastIndexOf(':', start - 1), end })),
        () => '',
      ),
  }),
  choice(2, EMPTYING, 'the field stops where its first signature value starts', {
    emptied: ({ field, valueSpans }: Signature) => field.raw.slice(0, valueSpans[0]?.start),
  }),
];

const withoutSemicolon = (value: Octets) => value.replace(/;$/, '');

/** With several values in s=, a signer may fill them in one by one. `index` is that of the value in question. */
function severalValues(index: number): Axis<SigningSteps> {
  const withoutOtherSets = (own: Signature) => {
    const sets = own.items.flat();
    const value = `${sets[index]?.selector}:${sets[index]?.algorithm}:`;
    return replaceSpans(own.field.raw, own.tagSpan ? [own.tagSpan] : [], () => value);
  };
  return [
    choice(1, EMPTYING, 'the values before this one in s= are kept', {
      emptied: ({ field, valueSpans }: Signature) => replaceSpans(field.raw, valueSpans.slice(index), () => ''),
    }),
    choice(1, EMPTYING, 's= holds only this value’s selector and algorithm', { emptied: withoutOtherSets }),
    choice(2, EMPTYING, 's= stops after this value’s algorithm, and the values before it are kept', {
      emptied: ({ field, valueSpans }: Signature) =>
        replaceSpans(field.raw, [{ start: valueSpans[index]?.start ?? 0, end: valueSpans.at(-1)?.end ?? 0 }], () => ''),
    }),
  ];
}

const REBUILT = 'sig-field-rebuilt';
const nameOfTag = (tag: Octets): Octets => trim(tag.slice(0, tag.indexOf('=')));

/** Rewrites the list of tags in a value, and keeps its closing semicolon. */
const ownTags = (rewrite: (tags: Octets[]) => Octets[]) => ({
  tags: (value: Octets, isOwn: boolean) =>
    isOwn ? rewrite(withoutSemicolon(value).split(';')).join(';') + (value.endsWith(';') ? ';' : '') : value,
});
const inNameOrder = (tags: Octets[]) => tags.toSorted((a, b) => (nameOfTag(a) < nameOfTag(b) ? -1 : 1));

/** A signer that writes its field once to sign it and again to send it may not write the same twice. */
const REBUILT_AXIS: Axis<SigningSteps> = [
  ...[1, 2, 3].map((seconds) =>
    choice<SigningSteps>(
      2,
      REBUILT,
      `t= is ${count(seconds, 'second')} earlier`,
      ownTags((tags) => tags.map((tag) => tag.replace(/(?<=^\s*t=)\d{1,15}/, (time) => `${Number(time) - seconds}`))),
    ),
  ),
  ...['f', 'n', 'mf', 'rt'].map((name) =>
    choice<SigningSteps>(
      2,
      REBUILT,
      `${name}= is left out`,
      ownTags((tags) => tags.filter((tag) => nameOfTag(tag) !== name)),
    ),
  ),
  choice(2, REBUILT, 'its own tags are sorted by name', ownTags(inNameOrder)),
  choice(
    2,
    REBUILT,
    's= is moved to the end',
    ownTags((tags) => tags.toSorted((a, b) => Number(nameOfTag(a) === 's') - Number(nameOfTag(b) === 's'))),
  ),
  choice(2, REBUILT, 'the tags of every field are sorted by name', {
    tags: (value: Octets) => ownTags(inNameOrder).tags(value, true),
  }),
  choice(2, 'sig-wrong-instances', 'the instances are signed without their r=', {
    tags: (value: Octets) => value.replace(/(?<=;)\s*r=[^;]*;|;\s*r=[^;]*$/, ''),
  }),
];

const EARLIER_VALUES_AXIS: Axis<SigningSteps> = [
  choice(1, EMPTYING, 'the values of the earlier signatures are emptied too', {
    earlier: (signature: Signature) => parseField(RIGHT.emptied(signature)),
  }),
];

const CASE = 'sig-wrong-case';
const CASE_AXIS: Axis<SigningSteps> = [
  choice(1, CASE, 'field names keep their case', { name: ({ name }: Field) => name }),
  choice(1, CASE, 'the values are put in lower case too', { letters: lowerAscii }),
  choice(2, CASE, 'field names are written as Dkim2-Signature and Message-Instance', {
    name: ({ key }: Field) => key.replace(/\b[a-z]/g, (letter) => letter.toUpperCase()),
  }),
];

const WSP = 'sig-wrong-wsp';
const valueBy = (rewrite: (value: Octets) => Octets) => ({ value: ({ value }: Field) => rewrite(value) });
const WHITESPACE_AXIS: Axis<SigningSteps> = [
  choice(0, 'sig-wsp-collapsed', 'white space is collapsed rather than deleted', {
    value: (field: Field) => relaxedValue(field),
  }),
  choice(
    1,
    WSP,
    'only spaces are deleted, and tabs are kept',
    valueBy((value) => unfold(value).replaceAll(' ', '')),
  ),
  choice(
    1,
    WSP,
    'the CRLF of each fold is kept',
    valueBy((value) => value.replace(/[ \t]+/g, '')),
  ),
  choice(
    1,
    WSP,
    'white space inside the values is kept',
    valueBy((value) => trim(unfold(value))),
  ),
  choice(
    1,
    WSP,
    'the values are signed as written, folds and all',
    valueBy((value) => value),
  ),
  choice(
    2,
    WSP,
    'only the white space of folds is deleted',
    valueBy((value) => trim(value).replace(/\r\n[ \t]+/g, '')),
  ),
  choice(2, WSP, 'the fields are only unfolded', valueBy(unfold)),
  choice(
    2,
    WSP,
    'unfolding leaves the CR of each fold',
    valueBy((value) => value.replace(/[ \t\n]+/g, '')),
  ),
  choice(
    2,
    WSP,
    'one space follows each semicolon',
    valueBy((value) => strip(value).replace(/;(?!$)/g, '; ')),
  ),
];

const COLON_AXIS: Axis<SigningSteps> = [
  choice(1, 'sig-wrong-colon', 'a space follows the colon after each name', { separator: ': ' }),
  choice(2, 'sig-wrong-colon', 'the names are left out', { name: () => '', separator: '' }),
];

const withSemicolon = (value: Octets) => `${withoutSemicolon(value)};`;
export const toggleSemicolon = (value: Octets): Octets => (value.endsWith(';') ? value.slice(0, -1) : `${value};`);

const SEMICOLON = 'sig-trailing-semicolon';
const SEMICOLON_AXIS: Axis<SigningSteps> = [
  choice(0, SEMICOLON, 'the closing semicolon is dropped or added', {
    semicolon: (value: Octets, isOwn: boolean) => (isOwn ? toggleSemicolon(value) : value),
  }),
  choice(1, SEMICOLON, 'every field loses its closing semicolon', { semicolon: withoutSemicolon }),
  choice(1, SEMICOLON, 'every field gets a closing semicolon', { semicolon: withSemicolon }),
];

const ENDINGS = 'sig-wrong-endings';

/** `index` says which of the values in s= is checked, from 0. */
export const signingAxes = (index: number): Axis<SigningSteps>[] => [
  ...SIGNED_FIELD_AXES,
  [...OWN_VALUE_AXIS, ...severalValues(index)],
  REBUILT_AXIS,
  EARLIER_VALUES_AXIS,
  CASE_AXIS,
  WHITESPACE_AXIS,
  COLON_AXIS,
  SEMICOLON_AXIS,
  [
    choice(1, ENDINGS, 'fields end in LF', { lineEnd: '\n' }),
    choice(1, ENDINGS, 'nothing ends a field', { lineEnd: '' }),
    choice(2, ENDINGS, 'fields end in two CRLFs', { lineEnd: CRLF + CRLF }),
  ],
  [choice(0, 'sig-no-final-crlf', 'the last CRLF is left off', { finalLineEnd: false })],
];
