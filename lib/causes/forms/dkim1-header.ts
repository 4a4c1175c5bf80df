// The axes of what a DKIM1 signature signs.
import { CRLF, type Octets } from '../../base/octets.ts';
import type { BodyForm } from '../../mail/canonical-body.ts';
import { pickFields } from '../../mail/canonical-field.ts';
import { displayName, type Field, parseField } from '../../mail/message.ts';
import { emptiedField, signedFields } from '../../protocol/dkim1/canonical.ts';
import type { Dkim1Signature } from '../../protocol/dkim1/read.ts';
import { STANDARD_HEADER_FORM, UNSORTED } from '../../protocol/dkim2/header-form.ts';
import { type Axis, choice } from './axes.ts';
import { RELAXED_VALUE, VALUE_AS_WRITTEN } from './field-value.ts';
import { FIELD_AXES, type HeaderSteps, headerSteps, writeHeader } from './header.ts';
import { toggleSemicolon } from './signing-input.ts';

export interface Dkim1Steps extends HeaderSteps {
  /** Gets the signature's own field with `b=` emptied, and says what is signed in its place. */
  own(emptied: Field): Field[];
}

const CANONICALIZATIONS = {
  relaxed: { ...RELAXED_VALUE, name: STANDARD_HEADER_FORM.name },
  simple: { ...VALUE_AS_WRITTEN, name: ({ raw }: Field): Octets => raw.slice(0, raw.indexOf(':')) },
};

export const dkim1Steps = (signature: Dkim1Signature, form: BodyForm): Dkim1Steps => ({
  ...headerSteps({ ...STANDARD_HEADER_FORM, ...UNSORTED, finalLineEnd: false }, (all) => signedFields(signature, all)),
  ...CANONICALIZATIONS[form],
  own: (emptied) => [emptied],
});

export const writeDkim1Header = (fields: readonly Field[], signature: Dkim1Signature, steps: Dkim1Steps): Octets =>
  writeHeader(fields, { ...steps, select: (all) => [...steps.select(all), ...steps.own(emptiedField(signature))] });

function whichFieldsAxis(signature: Dkim1Signature): Axis<Dkim1Steps> {
  const names = signature.signedNames ?? [];
  const selecting = (select: (all: readonly Field[]) => Field[]) => ({ select });
  const eachName = (pick: (key: string, all: readonly Field[]) => Field | Field[]) =>
    selecting((all) => names.flatMap((key) => pick(key, all)));
  const lowest = (key: string, all: readonly Field[]) => pickFields(all, [key]);
  const withAbsentOnes = (all: readonly Field[]) => {
    const present = signedFields(signature, all);
    return names.map((key) => (present[0]?.key === key && present.shift()) || parseField(`${displayName(key)}:`));
  };
  return [
    choice(
      0,
      'header-repeats-top-down',
      'fields of one name go top-most first',
      selecting((all) => signedFields(signature, all.toReversed())),
    ),
    choice(
      1,
      'header-wrong-fields',
      'a name in h= with no field is signed as an empty field',
      selecting(withAbsentOnes),
    ),
    choice(1, 'header-wrong-repeats', 'each mention of a name in h= takes its lowest field', eachName(lowest)),
    choice(
      2,
      'header-wrong-repeats',
      'each mention of a name in h= takes its top-most field',
      eachName((key, all) => lowest(key, all.toReversed())),
    ),
    choice(
      1,
      'header-wrong-order',
      'the fields go as they stand in the header, not as in h=',
      selecting((all) => signedFields(signature, all).sort((a, b) => all.indexOf(a) - all.indexOf(b))),
    ),
    choice(
      2,
      'header-wrong-order',
      'the fields go from the bottom of the header up, not as in h=',
      selecting((all) => signedFields(signature, all).sort((a, b) => all.indexOf(b) - all.indexOf(a))),
    ),
    choice(
      1,
      'header-wrong-order',
      'the fields are sorted by name, not as in h=',
      selecting((all) => signedFields({ ...signature, signedNames: names.toSorted() }, all)),
    ),
    choice(
      2,
      'header-wrong-order',
      'the fields go in the reverse of their order in h=',
      selecting((all) => signedFields(signature, all).reverse()),
    ),
  ];
}

const ownText = (rewrite: (raw: Octets) => Octets) => ({ own: ({ raw }: Field) => [parseField(rewrite(raw))] });

export function dkim1HeaderAxes(signature: Dkim1Signature, form: BodyForm): Axis<Dkim1Steps>[] {
  const other = form === 'simple' ? 'relaxed' : 'simple';
  const otherForm = `the ${other} form is signed, though c= says ${form}`;
  return [
    [choice(0, 'header-other-canonicalization', otherForm, CANONICALIZATIONS[other])],
    whichFieldsAxis(signature),
    ...FIELD_AXES,
    [
      choice(0, 'sig-final-crlf', 'a CRLF follows the signature’s own field', { finalLineEnd: true }),
      choice(2, 'sig-wrong-signatures', 'the signature’s own field is left out', { own: () => [], ending: CRLF }),
    ],
    [
      choice(0, 'sig-trailing-semicolon', 'the closing semicolon is dropped or added', ownText(toggleSemicolon)),
      choice(
        1,
        'sig-wrong-emptying',
        'b= is left out',
        ownText((raw) => raw.replace(/(?<=;)\s*b\s*=;?/, '')),
      ),
    ],
  ];
}
