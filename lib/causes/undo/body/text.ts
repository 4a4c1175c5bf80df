// The text of a part, with any mix of additions removed and damage undone.
import { LIMITS } from '../../../base/limits.ts';
import { memo } from '../../../base/memo.ts';
import type { Octets } from '../../../base/octets.ts';
import { mediaType } from '../../../mail/mime.ts';
import { type Choices, cached, flatMap, map, only, product, ranked } from '../../search/choices.ts';
import type { EarlierText } from '../change.ts';
import type { Encoding, PartContext } from './context.ts';
import { undoConversions } from './conversions.ts';
import { type Cuts, favouring, findCuts } from './cuts.ts';
import { decode, ENCODING_WORK } from './encoders.ts';
import { getOrCreate } from './get-or-create.ts';
import { undoLineDamage } from './line-damage.ts';
import { applySplices, type Splice } from './splice.ts';
import type { Entity } from './tree.ts';

/** A text with its conversions undone, and the guesses about what else was done to it. */
type TextGuesses = EarlierText & Cuts & { damage: Choices<Splice[]> };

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

/** The earlier forms of an entity's content once `encoding` is taken off it. */
export function earlierTexts(
  entity: Entity,
  encoding: Encoding,
  isEndHashed: boolean,
  context: PartContext,
): Choices<EarlierText> {
  const key = `${encoding} ${isEndHashed} ${context.isWholeBody}`;
  const isHtml = mediaType(entity.fields) === 'text/html';
  // Conversions and line damage take memory for each line or character.
  const isLarge = entity.content.length > LIMITS.searchedTextBytes;
  const withGuesses = (converted: EarlierText): TextGuesses => ({
    ...converted,
    ...findCuts(converted.text, isHtml, isEndHashed, context),
    damage: isLarge ? only([]) : undoLineDamage(converted.text, context),
  });
  const guesses = getOrCreate(guessesOf(entity), key, () => {
    const text = decodedText(entity, encoding, context) ?? '';
    const converted = isLarge
      ? only<EarlierText>({ text, changes: [] })
      : undoConversions(text, entity.fields, context);
    return cached(map(converted, withGuesses));
  });
  const { banner, footer } = context.sharedAdditions ?? {};
  const spliced = ({ text, changes, top, bottom, others, damage }: TextGuesses) => {
    const cuts = [favouring(top, banner, context), favouring(bottom, footer, context), ...others].map(ranked);
    return map(product([...cuts, damage]), (splices) => {
      const cut = applySplices(text, ([] as Splice[]).concat(...splices));
      return { text: cut.text, changes: cut.changes.concat(changes) };
    });
  };
  return getOrCreate(choicesOf(entity), `${key} ${JSON.stringify([banner, footer])}`, () => flatMap(guesses, spliced));
}
