// The axis of which fields a DKIM2 header hash takes. Its choices depend on the fields that the message has.
import { listed } from '../../base/words.ts';
import { relaxedValue } from '../../mail/canonical-field.ts';
import type { Field } from '../../mail/message.ts';
import type { Instance } from '../../protocol/dkim2/chain.ts';
import type { Rules } from '../../protocol/dkim2/draft.ts';
import { ALL_DRAFTS, isChainField } from '../../protocol/dkim2/drafts/index.ts';
import { draftRanges } from '../../protocol/dkim2/drafts/ranges.ts';
import { hashedFields, isIgnored } from '../../protocol/dkim2/header-form.ts';
import { type Axis, choice, type Rarity } from './axes.ts';
import type { HeaderSteps } from './header.ts';

const CODE = 'header-wrong-fields';
const MOST_KINDS = 8;
const MOST_PAIRED_KINDS = 5;

/** The other drafts' ignore lists that would hash these fields differently. */
function otherDrafts(fields: readonly Field[], rules: Rules): Axis<HeaderSteps> {
  const present = [...new Map(fields.map(({ key, name }) => [key, name]))];
  const byDifference = new Map<string, typeof ALL_DRAFTS>();
  for (const draft of ALL_DRAFTS.filter(({ family }) => family === rules.family)) {
    const moved = present.filter(([key]) => isIgnored(rules.ignored, key) !== isIgnored(draft.ignored, key));
    const difference = listed(
      moved.map(([key, name]) => `${name} is ${isIgnored(rules.ignored, key) ? 'hashed' : 'left out'}`),
    );
    if (difference) byDifference.set(difference, [...(byDifference.get(difference) ?? []), draft]);
  }
  return [...byDifference].map(([difference, drafts]) =>
    choice(0, 'header-other-draft', `${difference}, as under ${draftRanges(drafts)}`, {
      select: (all: readonly Field[]) => hashedFields(all, drafts[0]?.ignored ?? rules.ignored),
    }),
  );
}

/** The entry of the ignore list that leaves a field out, as people write it: `Received` or `X-*`. */
function kindOf({ key, name }: Field, { ignored }: Rules): string {
  const prefix = ignored.names.has(key) ? undefined : ignored.prefixes.find((start) => key.startsWith(start));
  return prefix ? `${name.slice(0, prefix.length)}*` : name;
}

/** The sets of kinds that a signer may have failed to leave out, each with its rarity. */
function setsOf(kinds: readonly string[], ofChain: ReadonlySet<string>): [Rarity, string[]][] {
  const few = kinds.slice(0, MOST_PAIRED_KINDS);
  const ordinary = kinds.filter((kind) => !ofChain.has(kind));
  return [
    ...kinds.map((kind): [Rarity, string[]] => [1, [kind]]),
    [1, ordinary],
    [2, [...ofChain]],
    [2, [...kinds]],
    [2, kinds.filter((kind) => kind.endsWith('*'))],
    ...ordinary.map((kind): [Rarity, string[]] => [2, ordinary.filter((other) => other !== kind)]),
    ...few.flatMap((kind, index) => few.slice(index + 1).map((other): [Rarity, string[]] => [2, [kind, other]])),
  ];
}

/** Fields that the draft leaves out were hashed. The signer can have seen only those below its own. */
function unhashedFieldsTaken(fields: readonly Field[], { field: own }: Instance, rules: Rules): Axis<HeaderSteps> {
  const unhashed = fields.filter((field) => field !== own && isIgnored(rules.ignored, field.key));
  const below = new Set(fields.slice(fields.indexOf(own) + 1));
  const seen = unhashed.filter((field) => below.has(field));
  // A signer may also put its fields under the trace fields that it hashed.
  const views = [seen, [...seen, ...unhashed.filter((field) => !below.has(field) && !isChainField(field))]];
  return views.flatMap((visible, index) => {
    const kinds = [...new Set(visible.map((field) => kindOf(field, rules)))].slice(0, MOST_KINDS);
    const ofChain = new Set(visible.filter(isChainField).map((field) => kindOf(field, rules)));
    return setsOf(kinds, ofChain).flatMap(([rarity, set]) => {
      const taken = new Set(visible.filter((field) => set.includes(kindOf(field, rules))));
      const select = (all: readonly Field[]) =>
        all.filter((field) => taken.has(field) || !isIgnored(rules.ignored, field.key));
      const condition = `${listed(set)} ${set.length > 1 ? 'are' : 'is'} hashed too`;
      return taken.size ? choice<HeaderSteps>(index ? 2 : rarity, CODE, condition, { select }) : [];
    });
  });
}

/** Hashed fields that a careless test leaves out. Any other missing field looks just like one that was added later. */
function hashedFieldsLeftOut({ ignored }: Rules): Axis<HeaderSteps> {
  const without = (isLeftOut: (field: Field) => boolean) => ({
    select: (all: readonly Field[]) => hashedFields(all, ignored).filter((field) => !isLeftOut(field)),
  });
  const starts = [...ignored.names, ...ignored.prefixes.map((prefix) => prefix.slice(0, -1))];
  return [
    choice(
      1,
      CODE,
      'fields with an empty value are left out',
      without((field) => !relaxedValue(field)),
    ),
    choice(
      2,
      CODE,
      'fields are left out if their name only starts like that of an unhashed field',
      without(({ key }) => starts.some((start) => key.startsWith(start))),
    ),
    choice(
      2,
      CODE,
      'fields are left out if their name only contains that of an unhashed field',
      without(({ key }) => [...ignored.names, ...ignored.prefixes].some((part) => key.includes(part))),
    ),
  ];
}

export function whichFieldsAxis(fields: readonly Field[], instance: Instance, rules: Rules): Axis<HeaderSteps> {
  // Where the instance lists the fields that it hashes, there is nothing to get wrong.
  if (instance.hashedNames) return [];
  return [
    ...otherDrafts(fields, rules),
    ...unhashedFieldsTaken(fields, instance, rules),
    ...hashedFieldsLeftOut(rules),
  ];
}
