// The text of a part, with any mix of additions taken out and accidents undone.
import { memo } from '../../../base/memo.ts';
import type { Octets } from '../../../base/octets.ts';
import { mediaType } from '../../../mail/mime.ts';
import { type Choices, cached, flatMap, map, product, ranked } from '../../search/choices.ts';
import type { Earlier } from '../change.ts';
import { withoutBanner, withoutFooter } from './added-lines.ts';
import { withoutBottomMarkup, withoutHeadMarkup, withoutTopMarkup } from './added-markup.ts';
import type { Encoding, Place } from './context.ts';
import { unconverted } from './conversions.ts';
import { decode, ENCODING_WORK } from './encoders.ts';
import { lineAccidents } from './line-damage.ts';
import { applySplices, type Splice, type SpliceOption } from './splice.ts';
import type { Entity } from './tree.ts';

const CUTTING_WORK = 65_536;
const COST_OF_AN_EXCEPTION = 2.5;

/** A text with its conversions undone, and the guesses about what else was done to it. */
type Survey = Earlier & ReturnType<typeof findCuts> & { accidents: Choices<Splice[]> };

// Many guesses about a part's encoding share these, so each is worked out once.
const decodedTextsOf = memo((_entity: Entity) => new Map<string, Octets | null>());
const surveysOf = memo((_entity: Entity) => new Map<string, Choices<Survey>>());
const choicesOf = memo((_entity: Entity) => new Map<string, Choices<Earlier>>());

/** Null when the content is not in that encoding. */
export function decodedText(entity: Entity, encoding: Encoding, place: Place): Octets | null {
  return known(decodedTextsOf(entity), encoding, () => {
    place.charge(entity.content.length * ENCODING_WORK[encoding]);
    return decode(entity.content, encoding);
  });
}

const costlier = (options: SpliceOption[], extra: number): SpliceOption[] =>
  options.map((option) => (option.value.length ? { ...option, cost: option.cost + extra } : option));

/** The places where text may have been added. Each list is a choice of its own. */
function findCuts(text: Octets, isHtml: boolean, isEndHashed: boolean, place: Place) {
  place.charge(isHtml ? 2 * CUTTING_WORK : CUTTING_WORK);
  const footers = withoutFooter(text, place, isEndHashed);
  const banners = withoutBanner(text, place);
  if (!isHtml) return { top: banners, bottom: footers, others: [] };
  return {
    top: [...withoutTopMarkup(text, place), ...costlier(banners.slice(1), 5)],
    bottom: withoutBottomMarkup(text, place),
    others: [withoutHeadMarkup(text, place), costlier(footers, 2.5)],
  };
}

/** Under a guess about all parts, a part that is the exception costs more. */
function expecting(options: SpliceOption[], isAdded: boolean | undefined): SpliceOption[] {
  if (isAdded === undefined) return options;
  if (!isAdded) return costlier(options, COST_OF_AN_EXCEPTION);
  const isAddition = ({ value }: SpliceOption) => value[0]?.change?.addition !== undefined;
  return options.map((option) =>
    isAddition(option) ? option : { ...option, cost: option.cost + 2 * COST_OF_AN_EXCEPTION },
  );
}

/** Looks a value up, and makes it the first time. */
function known<Value>(values: Map<string, Value>, key: string, make: () => Value): Value {
  if (!values.has(key)) values.set(key, make());
  return values.get(key) as Value;
}

/** The earlier forms of an entity's content once `encoding` is taken off it. */
export function earlierTexts(entity: Entity, encoding: Encoding, isEndHashed: boolean, place: Place): Choices<Earlier> {
  const key = `${encoding} ${isEndHashed} ${place.isWholeBody}`;
  const isHtml = mediaType(entity.fields) === 'text/html';
  const survey = (converted: Earlier): Survey => ({
    ...converted,
    ...findCuts(converted.text, isHtml, isEndHashed, place),
    accidents: lineAccidents(converted.text, place),
  });
  const surveys = known(surveysOf(entity), key, () =>
    cached(map(unconverted(decodedText(entity, encoding, place) ?? '', entity.fields, place), survey)),
  );
  const { banner, footer } = place.sharedAdditions ?? {};
  const spliced = ({ text, changes, top, bottom, others, accidents }: Survey) => {
    const cuts = [expecting(top, banner), expecting(bottom, footer), ...others].map(ranked);
    return map(product([...cuts, accidents]), (splices) => {
      const cut = applySplices(text, ([] as Splice[]).concat(...splices));
      return { text: cut.text, changes: cut.changes.concat(changes) };
    });
  };
  return known(choicesOf(entity), `${key} ${banner} ${footer}`, () => flatMap(surveys, spliced));
}
