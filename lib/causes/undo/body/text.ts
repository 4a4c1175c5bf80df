// The text of a part, with any mix of additions removed and damage undone.
import { memo } from '../../../base/memo.ts';
import type { Octets } from '../../../base/octets.ts';
import { mediaType } from '../../../mail/mime.ts';
import { type Choices, cached, flatMap, map, product, ranked } from '../../search/choices.ts';
import type { EarlierText } from '../change.ts';
import { withoutBanner, withoutFooter } from './added-lines.ts';
import { withoutBottomMarkup, withoutHeadMarkup, withoutTopMarkup } from './added-markup.ts';
import type { Encoding, PartContext } from './context.ts';
import { undoConversions } from './conversions.ts';
import { decode, ENCODING_WORK } from './encoders.ts';
import { undoLineDamage } from './line-damage.ts';
import { applySplices, type Splice, type SpliceOption } from './splice.ts';
import type { Entity } from './tree.ts';

const CUTTING_WORK = 65_536;
const COST_OF_AN_EXCEPTION = 2.5;

/** A text with its conversions undone, and the guesses about what else was done to it. */
type TextGuesses = EarlierText & ReturnType<typeof findCuts> & { damage: Choices<Splice[]> };

// Many guesses about a part's encoding share these, so each is worked out once.
const decodedTextsOf = memo((_entity: Entity) => new Map<string, Octets | null>());
const guessesOf = memo((_entity: Entity) => new Map<string, Choices<TextGuesses>>());
const choicesOf = memo((_entity: Entity) => new Map<string, Choices<EarlierText>>());

/** Null when the content is not in that encoding. */
export function decodedText(entity: Entity, encoding: Encoding, context: PartContext): Octets | null {
  return getOrCreate(decodedTextsOf(entity), encoding, () => {
    context.charge(entity.content.length * ENCODING_WORK[encoding]);
    return decode(entity.content, encoding);
  });
}

const costlier = (options: SpliceOption[], extra: number): SpliceOption[] =>
  options.map((option) => (option.value.length ? { ...option, cost: option.cost + extra } : option));

/** The places where text may have been added. Each list is a choice of its own. */
function findCuts(text: Octets, isHtml: boolean, isEndHashed: boolean, context: PartContext) {
  context.charge(isHtml ? 2 * CUTTING_WORK : CUTTING_WORK);
  const footers = withoutFooter(text, context, isEndHashed);
  const banners = withoutBanner(text, context);
  if (!isHtml) return { top: banners, bottom: footers, others: [] };
  return {
    top: [...withoutTopMarkup(text, context), ...costlier(banners.slice(1), 5)],
    bottom: withoutBottomMarkup(text, context),
    others: [withoutHeadMarkup(text, context), costlier(footers, 2.5)],
  };
}

/**
 * Given the guess that all parts gained a banner or footer, or that none did, makes the options that disagree cost
 * more.
 */
function favouring(options: SpliceOption[], isAdded: boolean | undefined): SpliceOption[] {
  if (isAdded === undefined) return options;
  if (!isAdded) return costlier(options, COST_OF_AN_EXCEPTION);
  const isAddition = ({ value }: SpliceOption) => value[0]?.change?.addition !== undefined;
  return options.map((option) =>
    isAddition(option) ? option : { ...option, cost: option.cost + 2 * COST_OF_AN_EXCEPTION },
  );
}

function getOrCreate<Value>(values: Map<string, Value>, key: string, make: () => Value): Value {
  if (!values.has(key)) values.set(key, make());
  return values.get(key) as Value;
}

/** The earlier forms of an entity's content once `encoding` is taken off it. */
export function earlierTexts(
  entity: Entity,
  encoding: Encoding,
  isEndHashed: boolean,
  context: PartContext,
): Choices<EarlierText> {
  const key = `${encoding} ${isEndHashed} ${context.isWholeBody}`;
  const isHtml = mediaType(entity.fields) === 'text/html';
  const withGuesses = (converted: EarlierText): TextGuesses => ({
    ...converted,
    ...findCuts(converted.text, isHtml, isEndHashed, context),
    damage: undoLineDamage(converted.text, context),
  });
  const guesses = getOrCreate(guessesOf(entity), key, () =>
    cached(map(undoConversions(decodedText(entity, encoding, context) ?? '', entity.fields, context), withGuesses)),
  );
  const { banner, footer } = context.sharedAdditions ?? {};
  const spliced = ({ text, changes, top, bottom, others, damage }: TextGuesses) => {
    const cuts = [favouring(top, banner), favouring(bottom, footer), ...others].map(ranked);
    return map(product([...cuts, damage]), (splices) => {
      const cut = applySplices(text, ([] as Splice[]).concat(...splices));
      return { text: cut.text, changes: cut.changes.concat(changes) };
    });
  };
  return getOrCreate(choicesOf(entity), `${key} ${banner} ${footer}`, () => flatMap(guesses, spliced));
}
