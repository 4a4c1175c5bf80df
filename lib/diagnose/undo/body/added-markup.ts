// Banners, footers and head elements that gateways and lists put into HTML.
import type { Octets, Span } from '../../../base/octets.ts';
import { type Change, excerpt } from '../change.ts';
import type { Place } from './place.ts';
import { backOverLineEnds, fillings, lineEndOf, NO_SPLICE, type SpliceOption, skipSpace } from './splice.ts';

const LONGEST_ADDITION = 32_768;
const MOST_CUTS = 40;
const MOST_HEAD_ELEMENTS = 6;
const TAG = /<(\/?)([a-z][a-z0-9:]*)[^<>]*>|<!--.{0,2000}?-->/gis;
const VOID_ELEMENT = /^(?:br|hr|img|meta|link|input|col|area|base|wbr)$/i;

const ADDITIONS = {
  'at the top of': { addition: 'a banner' },
  'at the end of': { addition: 'a footer' },
  'into the head of': {},
} as const;

/** A place between two tags, lines or runs of text. `depth` counts the elements that are open there. */
interface Joint {
  at: number;
  depth: number;
  isAtLineStart: boolean;
}

/** The joints in a span, each at the first octet after any white space. */
function jointsIn(text: Octets, { start, end }: Span): Joint[] {
  const joints = new Map<number, Joint>();
  const add = (offset: number, depth: number) => {
    const at = Math.min(end, skipSpace(text, offset));
    joints.set(at, { at, depth, isAtLineStart: backOverLineEnds(text, at) < at });
  };
  const addText = (from: number, to: number, depth: number) => {
    add(from, depth);
    for (const { index } of text.slice(from, to).matchAll(/\n+/g)) add(from + index, depth);
    add(to, depth);
  };
  let depth = 0;
  let done = start;
  for (const { index, 0: tag, 1: slash, 2: name } of text.slice(start, end).matchAll(TAG)) {
    addText(done, start + index, depth);
    if (name && !VOID_ELEMENT.test(name) && !tag.endsWith('/>')) depth += slash ? -1 : 1;
    done = start + index + tag.length;
  }
  addText(done, end, depth);
  return [...joints.values()];
}

/** Takes out a span and the line ends around it, and tries the white space that may have stood there. */
function removals(text: Octets, span: Span, cost: number, where: keyof typeof ADDITIONS, place: Place): SpliceOption[] {
  const start = backOverLineEnds(text, span.start);
  const end = Math.min(text.length, skipSpace(text, span.end));
  const lastTagEnd = start + text.slice(start, span.end).trimEnd().length;
  const before = text.slice(start, span.start);
  const after = text.slice(lastTagEnd, end);
  const lineEnd = lineEndOf(text);
  const shorter = (space: Octets) => (space.startsWith(lineEnd) ? space.slice(lineEnd.length) : space);
  const guesses = [
    before,
    after,
    '',
    shorter(before),
    shorter(after),
    lineEnd,
    before + after,
    shorter(before + after),
  ];
  const sentence = `Markup (${excerpt(text.slice(span.start, lastTagEnd))}) was put ${where} ${place.name}`;
  const change: Change = { code: 'body-inserted', sentence, ...ADDITIONS[where] };
  return fillings(
    { start, end },
    guesses.map((value, index) => ({ cost: Math.min(index, 6) / 3, value })),
    cost,
    change,
  );
}

/** Costs for cuts that go ever further from a fixed joint. Those that leave the elements balanced are far likelier. */
function rankCuts(fixed: Joint | undefined, joints: readonly Joint[]): { joint: Joint; cost: number }[] {
  let balanced = 0;
  let unbalanced = 0;
  return joints.flatMap((joint) => {
    const isBalanced = joint.depth === fixed?.depth;
    const rank = isBalanced ? ++balanced : ++unbalanced;
    const cost = (isBalanced ? 1 : 6) + Math.log2(rank) + (joint.isAtLineStart ? 0 : 0.5);
    return rank > MOST_CUTS ? [] : { joint, cost };
  });
}

/** The text as it is, and without markup just after `<body>`, or at its very start. */
export function withoutTopMarkup(text: Octets, place: Place): SpliceOption[] {
  const body = /<body[^<>]*>/i.exec(text);
  const anchors = body
    ? [
        { at: body.index + body[0].length, cost: 1 },
        { at: 0, cost: 4 },
      ]
    : [{ at: 0, cost: 1 }];
  const cuts = anchors.flatMap((anchor) => {
    const [first, ...rest] = jointsIn(text, {
      start: anchor.at,
      end: Math.min(text.length, anchor.at + LONGEST_ADDITION),
    });
    return rankCuts(first, rest).flatMap(({ joint, cost }) =>
      removals(text, { start: first?.at ?? 0, end: joint.at }, anchor.cost + cost, 'at the top of', place),
    );
  });
  return [NO_SPLICE, ...cuts];
}

/** The text as it is, and without markup just before `</body>`, before `</html>`, or at its very end. */
export function withoutBottomMarkup(text: Octets, place: Place): SpliceOption[] {
  const tailStart = Math.max(0, text.length - LONGEST_ADDITION);
  const closings = [...text.slice(tailStart).matchAll(/<\/(?:body|html)\s*>/gi)].map(({ index }) => tailStart + index);
  const cuts = [...closings.slice(-2), text.length].flatMap((end, index) => {
    const [last, ...rest] = jointsIn(text, { start: Math.max(0, end - LONGEST_ADDITION), end }).reverse();
    return rankCuts(last, rest).flatMap(({ joint, cost }) =>
      removals(text, { start: joint.at, end }, cost + (index ? 3 : 0), 'at the end of', place),
    );
  });
  return [NO_SPLICE, ...cuts];
}

/** The text as it is, and without a `<meta>` tag, a style sheet or a whole head. */
export function withoutHeadMarkup(text: Octets, place: Place): SpliceOption[] {
  const top = text.slice(0, LONGEST_ADDITION);
  const kinds = [
    { cost: 2, pattern: /<meta[^<>]*>/gi },
    { cost: 3, pattern: /<head>.{0,4000}?<\/head>/gis },
    { cost: 5, pattern: /<style[^<>]*>.{0,8000}?<\/style>/gis },
  ];
  const cuts = kinds.flatMap(({ cost, pattern }) =>
    [...top.matchAll(pattern)]
      .slice(0, MOST_HEAD_ELEMENTS)
      .flatMap(({ index, 0: element }, rank) =>
        removals(
          text,
          { start: index, end: index + element.length },
          cost + Math.min(rank, 2),
          'into the head of',
          place,
        ),
      ),
  );
  return [NO_SPLICE, ...cuts];
}
