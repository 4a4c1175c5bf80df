// A gateway that adds to one alternative mostly adds the same words to the other. Guessing both cuts at once leaves far
// fewer combinations than guessing each alone.

import { mediaType } from '../../../mail/mime.ts';
import { type Choices, map, type Option, only, pairs, ranked } from '../../search/choices.ts';
import type { PartContext, SharedAddition } from './context.ts';
import { findCuts, wordsOfCut } from './cuts.ts';
import { encodingOf } from './encoders.ts';
import { getOrCreate } from './get-or-create.ts';
import type { SpliceOption } from './splice.ts';
import { decodedText } from './text.ts';
import { type Entity, leavesOf } from './tree.ts';

const LONGEST_COMPARED = 262_144;
const MOST_SHARED_WORDS = 8;
/** The extra cost of an addition whose words differ between the alternatives, when others have the same words. */
const COST_OF_OTHER_WORDS = 3;

type SharedWords = Record<'top' | 'bottom', Option<SharedAddition>[]>;

/** The cost of the cheapest cut for each wording. */
function costsByWords(cuts: readonly SpliceOption[]): Map<string, number> {
  const costs = new Map<string, number>();
  for (const cut of cuts) {
    const words = wordsOfCut(cut);
    if (words) costs.set(words, Math.min(cut.cost, costs.get(words) ?? cut.cost));
  }
  return costs;
}

/** The wordings that can be cut from both alternatives. The likeliest costs 0. */
function inBoth(plain: readonly SpliceOption[], html: readonly SpliceOption[]): Option<SharedAddition>[] {
  const htmlCosts = costsByWords(html);
  const shared = [...costsByWords(plain)].flatMap(([words, cost]) => {
    const htmlCost = htmlCosts.get(words);
    return htmlCost === undefined ? [] : { cost: (cost + htmlCost) / 2, value: { words } };
  });
  const likeliest = shared.sort((a, b) => a.cost - b.cost).slice(0, MOST_SHARED_WORDS);
  return likeliest.map(({ cost, value }) => ({ cost: cost - (likeliest[0]?.cost ?? 0), value }));
}

function findSharedWords(entity: Entity, context: PartContext): SharedWords {
  const [plain, html] = ['text/plain', 'text/html'].map((type) => {
    const part = leavesOf(entity).find(({ fields }) => mediaType(fields) === type);
    if (!part || part.content.length > LONGEST_COMPARED) return null;
    const text = decodedText(part, encodingOf(part.fields), context) ?? '';
    return findCuts(text, type === 'text/html', true, { ...context, name: `the ${type} part`, isWholeBody: false });
  });
  if (!plain || !html) return { top: [], bottom: [] };
  return { top: inBoth(plain.top, html.top), bottom: inBoth(plain.bottom, html.bottom) };
}

const knownWords = new WeakMap<Entity, SharedWords>();

/** Nothing was added, or one of the shared wordings was, or something else. */
const guessesAtOneEnd = (shared: readonly Option<SharedAddition>[], cost: number): Choices<SharedAddition> =>
  ranked<SharedAddition>([
    { cost: 0, value: false },
    ...shared.map((option) => ({ ...option, cost: cost + option.cost })),
    { cost: cost + (shared.length ? COST_OF_OTHER_WORDS : 0), value: true },
  ]);

/** The context with each guess about what all the alternatives of a multipart gained. */
export function additionGuesses(entity: Entity, context: PartContext): Choices<PartContext> {
  if (mediaType(entity.fields) !== 'multipart/alternative' || context.isAttached) return only(context);
  const words = getOrCreate(knownWords, entity, () => findSharedWords(entity, context));
  // A list that wraps the message, or adds a part, leaves the alternatives alone.
  const footerCost = context.depth && context.hasListFields ? 1.5 : 1;
  const bannerCost = context.hasRedirects ? 0.5 : footerCost + 1.5;
  const guesses = pairs(guessesAtOneEnd(words.top, bannerCost), guessesAtOneEnd(words.bottom, footerCost));
  return map(guesses, ([banner, footer]) => ({ ...context, sharedAdditions: { banner, footer } }));
}
