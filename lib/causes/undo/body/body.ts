// The entry to undoing changes to a body. Each MIME part has its own choices. A program often re-encodes all parts
// in the same way, so that is also offered as a single guess, whose cost does not grow with the number of parts.
import { LIMITS } from '../../../base/limits.ts';
import { CRLF } from '../../../base/octets.ts';
import { mediaType } from '../../../mail/mime.ts';
import { anyOf, type Choices, flatMap, map, only } from '../../search/choices.ts';
import { withFieldsOfAllPartsRestored } from './all-part-fields.ts';
import type { EarlierContent, Encoding, PartContext } from './context.ts';
import { base64Widths, encoders, encodingOf, looksRewrapped, readBase64 } from './encoders.ts';
import { earlierLeaves, REENCODING_COSTS_IN_PART } from './leaf.ts';
import { withoutRedirects } from './links.ts';
import { earlierContents } from './multipart.ts';
import { decodedText } from './text.ts';
import { type Entity, leavesOf, readMultipart } from './tree.ts';

const MOST_LEAVES = 200;
const MOST_SAMPLED = 2;
const LONGEST_SAMPLED = 262_144;
const PLANNING_WORK = 16_384;

function withSharedEncoder(
  body: Entity,
  texts: readonly Entity[],
  present: Encoding,
  earlier: Encoding,
  context: PartContext,
): Choices<EarlierContent> {
  const sample = texts.map((part) => decodedText(part, present, context) ?? '').join('\n');
  const layout = present === 'base64' ? readBase64(texts[0]?.content ?? '') : null;
  return flatMap(encoders(earlier, sample, layout, { ...context, isWholeBody: false }), (encoder) => {
    context.charge(PLANNING_WORK * texts.length);
    return earlierContents(body, { ...context, shared: { present, earlier, encoder } });
  });
}

const isText = ({ fields }: Entity): boolean => mediaType(fields).startsWith('text/');
const textsOf = (body: Entity): Entity[] => leavesOf(body).filter(isText);

function withSharedOrOwnEncoders(body: Entity, context: PartContext): Choices<EarlierContent> {
  const alike = (Object.keys(REENCODING_COSTS_IN_PART) as Encoding[]).flatMap((present) => {
    const parts = textsOf(body).filter(
      ({ fields, content }) => encodingOf(fields) === present && content.length <= LIMITS.searchedTextBytes,
    );
    const costs = parts.length > 1 ? (Object.entries(REENCODING_COSTS_IN_PART[present]) as [Encoding, number][]) : [];
    return costs.map(([earlier, cost]) => ({
      // To rewrite links, a gateway has to decode the text and encode it again.
      cost: context.hasRedirects && earlier === present ? Math.max(-2, context.leastCost) : cost - 0.5,
      value: () => withSharedEncoder(body, parts, present, earlier, context),
    }));
  });
  return anyOf([{ cost: 0, value: () => earlierContents(body, context) }, ...alike]);
}

/** Each base64 part had a width of its own, or all had the same. */
function widthGuesses(body: Entity, context: PartContext): Choices<PartContext> {
  const encoded = leavesOf(body).filter(({ fields }) => encodingOf(fields) === 'base64');
  const widths = encoded.map(({ content }) => content.trimEnd().indexOf(CRLF)).filter((width) => width > 0);
  const [width] = widths;
  // Text parts alone are covered by the guess that they share an encoder.
  if (!width || encoded.length < 2 || encoded.every(isText)) return only(context);
  // Parts of different widths suggest that a relay rewrote only some, and that the others show the author's width.
  const costOfWidth = (present: number) => (present === width ? 2 : 0);
  const present = widths.every((other) => other === width) ? [] : [...new Set(widths)];
  const guess = (sharedWidth: number) => ({ ...context, sharedWidth });
  return anyOf([
    { cost: 0, value: () => only(context) },
    ...present.map((other) => ({ cost: 0.5 + costOfWidth(other), value: () => only(guess(other)) })),
    {
      cost: widths.every(looksRewrapped) ? Math.max(-4, context.leastCost) : 3,
      value: () => map(base64Widths(width), guess),
    },
  ]);
}

function hasRedirects(body: Entity, context: PartContext): boolean {
  const texts = textsOf(body).filter(({ content }) => content.length < LONGEST_SAMPLED);
  return texts.slice(0, MOST_SAMPLED).some((part) => {
    const text = decodedText(part, encodingOf(part.fields), context) ?? '';
    return withoutRedirects(text, false, context.name).some(({ cost }) => cost < 0);
  });
}

function earlierMultiparts(body: Entity, context: PartContext): Choices<EarlierContent> {
  const guesses = widthGuesses(body, { ...context, hasRedirects: hasRedirects(body, context) });
  return flatMap(guesses, (guessed) => {
    context.charge(PLANNING_WORK);
    return withSharedOrOwnEncoders(body, guessed);
  });
}

/** Every earlier form of a body, likeliest first. */
export function earlierBodies(body: Entity, context: PartContext): Choices<EarlierContent> {
  if (!readMultipart(body)) return earlierContents(body, context);
  if (leavesOf(body).length > MOST_LEAVES) return earlierLeaves({ fields: [], content: body.content }, context);
  return flatMap(withFieldsOfAllPartsRestored(body, context), ({ text, changes }) => {
    context.charge(text.length);
    return map(earlierMultiparts({ fields: body.fields, content: text }, context), (earlier) => ({
      ...earlier,
      changes: [...earlier.changes, ...changes],
    }));
  });
}
