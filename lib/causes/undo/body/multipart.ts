// A multipart may have gained parts, or be a wrapper around what was the whole body.
import { CRLF, type Octets } from '../../../base/octets.ts';
import { capitalized } from '../../../base/words.ts';
import { fieldsNamed } from '../../../mail/message.ts';
import { mediaType } from '../../../mail/mime.ts';
import { anyOf, type Choices, cached, flatMap, map, only, pairs, product, ranked } from '../../search/choices.ts';
import { type AddedPart, type Change, type EarlierText, excerpt, orUnchanged } from '../change.ts';
import { withoutFooter } from './added-lines.ts';
import type { EarlierContent, PartContext } from './context.ts';
import { decode, encodingOf } from './encoders.ts';
import { earlierLabels } from './encoding-label.ts';
import { earlierLeaves } from './leaf.ts';
import { partFieldEdits, writeFields } from './part-fields.ts';
import { isAttachment, partKind } from './part-kind.ts';
import { additionGuesses } from './shared-additions.ts';
import { applySplices } from './splice.ts';
import { type Entity, MOST_DEPTH, type Multipart, type Part, readAttached, readMultipart } from './tree.ts';

const MOST_PARTS_IN_WRAPPER = 5;
// Putting a multipart together takes about as long as hashing this many octets.
const ASSEMBLY_WORK = 2048;
const LONGEST_BANNER_OR_FOOTER = 16_384;

/** A short inline text, as a list's header or footer is. */
const looksLikeBannerOrFooter = (part: Entity): boolean =>
  mediaType(part.fields).startsWith('text/') && part.content.length < LONGEST_BANNER_OR_FOOTER && !isAttachment(part);

function partName({ part, place }: AddedPart): string {
  const start = looksLikeBannerOrFooter(part) ? decode(part.content, encodingOf(part.fields))?.trim() : null;
  return partKind(part, place === 'alternative') + (start ? ` (${excerpt(start.replace(/\s+/g, ' '))})` : '');
}

function addedPart(part: Part, isBelow: boolean, type: string): AddedPart {
  if (type === 'multipart/alternative') return { part, place: 'alternative' };
  return { part, place: isBelow ? 'end' : 'top' };
}

function costOfAddedPart(part: Part, index: number, { parts }: Multipart, type: string, context: PartContext): number {
  const isLast = index === parts.length - 1;
  if (context.isAttached) return 9;
  if (type === 'multipart/alternative' || parts.length < 2) return 7;
  if (!looksLikeBannerOrFooter(part)) return isLast ? 5 : 8;
  const likely = Math.max(context.hasListFields ? -1 : 0.5, context.leastCost);
  if (isLast) return likely;
  // A library that makes a part gives it a MIME-Version, as it would a message.
  if (fieldsNamed(part.fields, 'mime-version').length) return likely + 1.5;
  return index === 0 ? 3 : 4;
}

/** A part as it may have been: its fields and its content. */
function earlierEntities(part: Part, context: PartContext): Choices<EarlierText> {
  const labelled = flatMap(cached(earlierContents(part, context)), (content) =>
    map(earlierLabels(part, content), (label) => ({ content, label })),
  );
  return map(pairs(partFieldEdits(part.fields, context), labelled), ([edits, { content, label }]) => {
    const header = writeFields(part.fields, edits, label);
    return { text: header.text + part.separator + content.text, changes: [...content.changes, ...header.changes] };
  });
}

/** A part as it may have been, from its delimiter to its last CRLF. */
function earlierParts(part: Part, outer: PartContext): Choices<EarlierText> {
  const name = `the ${mediaType(part.fields)} part${outer.isAttached ? ' of the attached message' : ''}`;
  const context = { ...outer, name, isWholeBody: false, depth: outer.depth + 1 };
  return map(earlierEntities(part, context), ({ text, changes }) => ({ text: part.delimiter + text + CRLF, changes }));
}

/** An attached message is searched as a part is, and also as plain lines. */
function earlierAttached(entity: Entity, attached: Part, outer: PartContext): Choices<EarlierContent> {
  const { sharedAdditions: _, ...rest } = outer;
  const context = {
    ...rest,
    name: 'the attached message',
    isWholeBody: false,
    isAttached: true,
    depth: outer.depth + 1,
  };
  return anyOf<EarlierContent>([
    { cost: 0, value: () => earlierEntities(attached, context) },
    { cost: 4, value: () => earlierLeaves({ fields: [], content: entity.content }, context) },
  ]);
}

function earlierPreambles({ preamble }: Multipart, { name }: PartContext): Choices<EarlierText> {
  const change: Change = { code: 'body-inserted', sentence: `The text before the first part of ${name} was changed` };
  const lines = preamble.split(/(?<=\n)/).slice(0, 30);
  const withOnly = (text: Octets, cost: number) => ({
    cost,
    text,
    change: { ...change, addedText: preamble.slice(0, preamble.length - text.length) },
  });
  const shorter = lines.map((_, index) => withOnly(lines.slice(index + 1).join(''), 5));
  return orUnchanged(preamble, [withOnly('', 4), ...shorter, { cost: 7, text: preamble + CRLF, change }]);
}

function earlierEndings({ closing, epilogue }: Multipart, context: PartContext): Choices<EarlierText> {
  const text = closing + epilogue;
  // Text after the closing delimiter is never shown, so no author puts any there.
  const keepsText = (splices: { start: number }[]) =>
    (splices[0]?.start ?? text.length) > closing.length && epilogue.trim();
  const options = withoutFooter(text, context, !context.isWholeBody)
    .filter(({ value }) => value.every(({ start }) => start >= closing.length))
    .map(({ cost, value }) => ({ cost: keepsText(value) && context.leastCost < 0 ? cost + 8 : cost, value }));
  return map(ranked(options), (splices) => applySplices(text, splices));
}

function withSameWrapper(entity: Entity, multipart: Multipart, context: PartContext): Choices<EarlierContent> {
  const parts = multipart.parts.map((part, index) => {
    const withoutPart = () => {
      const added = addedPart(part, index > 0, mediaType(entity.fields));
      const sentence = `${capitalized(partName(added))} was added`;
      const change: Change = { code: 'body-part-added', sentence, addedParts: [added] };
      return only({ text: '', changes: [change] });
    };
    return anyOf([
      { cost: 0, value: () => earlierParts(part, context) },
      { cost: costOfAddedPart(part, index, multipart, mediaType(entity.fields), context), value: withoutPart },
    ]);
  });
  const pieces = [earlierPreambles(multipart, context), ...parts, earlierEndings(multipart, context)];
  return map(product(pieces.map(cached)), (all) => {
    context.charge(ASSEMBLY_WORK);
    return {
      // Adding strings copies nothing until the whole is read, where `join` would copy at every level.
      text: all.reduce((whole, { text }) => whole + text, ''),
      changes: ([] as Change[]).concat(...all.map(({ changes }) => changes)),
    };
  });
}

function unwrapped(inner: Part, { parts }: Multipart, type: string, context: PartContext): Choices<EarlierContent> {
  const addedParts = parts.flatMap((part, index) =>
    part === inner ? [] : addedPart(part, index > parts.indexOf(inner), type),
  );
  const beside = addedParts.length ? `, beside ${addedParts.map(partName).join(' and ')}` : '';
  const sentence = `The body was put inside a new multipart${beside}`;
  const change: Change = { code: 'body-mime-wrapped', sentence, addedParts };
  return map(earlierContents(inner, { ...context, depth: context.depth + 1 }), (content) => ({
    ...content,
    changes: [change, ...content.changes],
    innerFields: content.innerFields ?? inner.fields,
  }));
}

function costOfUnwrapping(inner: Part, { parts }: Multipart, type: string, context: PartContext): number {
  const others = parts.filter((part) => part !== inner);
  const base = (type === 'multipart/mixed' ? 0 : 6) + (inner === parts.at(-1) && others.length ? 2 : 0);
  const doubt = others.filter((part) => !looksLikeBannerOrFooter(part)).length * 6;
  return Math.max(base + doubt + (context.hasListFields ? -1.5 : 0.5), context.leastCost);
}

/** Every earlier form of an entity's content, likeliest first. */
export function earlierContents(entity: Entity, context: PartContext): Choices<EarlierContent> {
  const attached = context.depth < MOST_DEPTH ? readAttached(entity) : null;
  if (attached) return earlierAttached(entity, attached, context);
  const multipart = context.depth < MOST_DEPTH ? readMultipart(entity) : null;
  if (!multipart) return earlierLeaves(entity, context);
  const mayBeWrapper = context.isWholeBody && multipart.parts.length <= MOST_PARTS_IN_WRAPPER;
  const unwrappings = (mayBeWrapper ? multipart.parts : []).map((inner) => ({
    cost: costOfUnwrapping(inner, multipart, mediaType(entity.fields), context),
    value: () => unwrapped(inner, multipart, mediaType(entity.fields), context),
  }));
  // Also treat the body as plain lines, since some programs and some kinds of damage ignore MIME.
  const asLines = { cost: 6, value: () => earlierLeaves({ fields: [], content: entity.content }, context) };
  return anyOf([
    {
      cost: 0,
      value: () => flatMap(additionGuesses(entity, context), (guessed) => withSameWrapper(entity, multipart, guessed)),
    },
    ...unwrappings,
    ...(context.depth || context.shared ? [] : [asLines]),
  ]);
}
