// The text of a part, with any mix of additions taken out and accidents undone.
import { memo } from '../../../base/memo.ts';
import type { Octets } from '../../../base/octets.ts';
import { mediaType } from '../../../mail/mime.ts';
import { type Choices, flatMap, map, product, ranked } from '../../search/choices.ts';
import type { Earlier } from '../change.ts';
import { withoutBanner, withoutFooter } from './added-lines.ts';
import { withoutBottomMarkup, withoutHeadMarkup, withoutTopMarkup } from './added-markup.ts';
import { unconverted } from './conversions.ts';
import { decode, ENCODING_WORK } from './encoders.ts';
import { lineAccidents } from './line-accidents.ts';
import type { Encoding, Place } from './place.ts';
import { applySplices, type SpliceOption } from './splice.ts';
import type { Entity } from './tree.ts';

const CUTTING_WORK = 65_536;
const COST_OF_AN_EXCEPTION = 2.5;

// Many guesses about a part's encoding share these, so each is worked out once.
const decodedTexts = memo((_entity: Entity) => new Map<Encoding, Octets | null>());
const knownChoices = memo((_entity: Entity) => new Map<string, Choices<Earlier>>());

/** Null when the content is not in that encoding. */
export function decodedText(entity: Entity, encoding: Encoding, place: Place): Octets | null {
  const known = decodedTexts(entity);
  if (!known.has(encoding)) {
    place.charge(entity.content.length * ENCODING_WORK[encoding]);
    known.set(encoding, decode(entity.content, encoding));
  }
  return known.get(encoding) ?? null;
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

/** The earlier forms of an entity's content once `encoding` is taken off it. */
export function earlierTexts(entity: Entity, encoding: Encoding, isEndHashed: boolean, place: Place): Choices<Earlier> {
  const { banner, footer } = place.sharedAdditions ?? {};
  const key = `${encoding} ${isEndHashed} ${place.isWholeBody} ${banner} ${footer}`;
  const known = knownChoices(entity).get(key);
  if (known) return known;
  const isHtml = mediaType(entity.fields) === 'text/html';
  const choices = flatMap(
    unconverted(decodedText(entity, encoding, place) ?? '', entity.fields, place),
    ({ text, changes }) => {
      const { top, bottom, others } = findCuts(text, isHtml, isEndHashed, place);
      const cuts = [expecting(top, banner), expecting(bottom, footer), ...others];
      return map(product([...cuts.map(ranked), lineAccidents(text, place)]), (splices) => {
        const cut = applySplices(text, splices.flat());
        return { text: cut.text, changes: [...cut.changes, ...changes] };
      });
    },
  );
  knownChoices(entity).set(key, choices);
  return choices;
}
