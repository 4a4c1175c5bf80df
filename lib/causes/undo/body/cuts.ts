// The places where text may have been added to a part, and how well each fits a guess about all parts.
import { memo } from '../../../base/memo.ts';
import type { Octets } from '../../../base/octets.ts';
import type { Change } from '../change.ts';
import { withoutBanner, withoutFooter } from './added-lines.ts';
import { withoutBottomMarkup, withoutHeadMarkup, withoutTopMarkup } from './added-markup.ts';
import type { PartContext, SharedAddition } from './context.ts';
import { getOrCreate } from './get-or-create.ts';
import type { SpliceOption } from './splice.ts';

const CUTTING_WORK = 65_536;
const COST_OF_AN_EXCEPTION = 2.5;
const COST_IN_ATTACHED_MESSAGE = 3;
const EDGE_OCTETS = 600;
const EDGE_LETTERS = 16;
/** Cuts that cost more are too unlikely to be compared by their words. */
const COSTLIEST_COMPARED = 12;
/** What differs between the plain and the HTML form of one text: tags, entities, escapes and links. */
const NOT_WORDS = /<[^<>]*>|&#?\w+;|=[0-9A-F]{2}|https?:[^\s<]*/g;

/** The places where text may have been added. Each list is a choice of its own. */
export interface Cuts {
  top: SpliceOption[];
  bottom: SpliceOption[];
  others: SpliceOption[][];
}

// Guesses about the parts' fields leave their texts alike, so each search works out the cuts of a text only once.
const cutsOfSearch = memo((_search: PartContext['charge']) => new Map<Octets, Map<string, Cuts>>());

const costlier = (options: SpliceOption[], extra: number): SpliceOption[] =>
  options.map((option) => (option.value.length ? { ...option, cost: option.cost + extra } : option));

function cutsIn(text: Octets, isHtml: boolean, isEndHashed: boolean, context: PartContext): Cuts {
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

export function findCuts(text: Octets, isHtml: boolean, isEndHashed: boolean, context: PartContext): Cuts {
  const known = getOrCreate(cutsOfSearch(context.charge), text, () => new Map());
  const key = `${context.name} ${isHtml} ${isEndHashed} ${context.isWholeBody}`;
  return getOrCreate(known, key, () => cutsIn(text, isHtml, isEndHashed, context));
}

/** The letters of an addition that are next to the author's text: the last of a banner, or the first of a footer. */
const edgeWords = memo(({ place, addedText = '' }: Change): string => {
  const isBanner = place === 'top';
  const edge = isBanner ? addedText.slice(-EDGE_OCTETS) : addedText.slice(0, EDGE_OCTETS);
  const letters = edge
    .replaceAll('=\r\n', '')
    .replace(NOT_WORDS, '')
    .replace(/[^A-Za-z]+/g, '');
  return isBanner ? letters.slice(-EDGE_LETTERS) : letters.slice(0, EDGE_LETTERS);
});

/** The words at the inner edge of what a cut takes out. Empty if it takes out no banner or footer. */
export function wordsOfCut({ cost, value }: SpliceOption): string {
  const change = value[0]?.change;
  return change?.place && cost < COSTLIEST_COMPARED ? edgeWords(change) : '';
}

/** Makes the cuts that disagree with a guess about all parts cost more, or drops them if the guess names the words. */
export function favouring(
  options: SpliceOption[],
  guess: SharedAddition | undefined,
  context: PartContext,
): SpliceOption[] {
  if (context.isAttached) return costlier(options, COST_IN_ATTACHED_MESSAGE);
  if (guess === undefined) return options;
  if (guess === false) return costlier(options, COST_OF_AN_EXCEPTION);
  const fitting = guess === true ? [] : options.filter((option) => wordsOfCut(option) === guess.words);
  if (fitting.length) return fitting;
  const isAddition = ({ value }: SpliceOption) => value[0]?.change?.place !== undefined;
  return options.map((option) =>
    isAddition(option) ? option : { ...option, cost: option.cost + 2 * COST_OF_AN_EXCEPTION },
  );
}
