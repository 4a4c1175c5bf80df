// Banners, footers and head elements that gateways and lists put into HTML.
import type { Octets, Span } from '../../../base/octets.ts';
import { type Change, excerpt } from '../change.ts';
import type { PartContext } from './context.ts';
import { backOverLineEnds, lineEndOf, NO_SPLICE, replacements, type SpliceOption, skipSpace } from './splice.ts';

const LONGEST_ADDITION = 32_768;
const MOST_CUT_POINTS = 500;
const MOST_CUTS = 30;
const CUT_COSTS = { balanced: 1, wordless: 4, unbalanced: 8 };
const MOST_HEAD_ELEMENTS = 6;
/** An HTML tag or comment. The groups are the closing slash and the element's name. */
const TAG = /<(\/?)([a-z][a-z0-9:]{0,20})[^<>]*>|<!--.{0,2000}?-->/gis;
const VOID_ELEMENT = /^(?:br|hr|img|meta|link|input|col|area|base|wbr)$/i;

const ADDITIONS = {
  'at the top of': { place: 'top' },
  'at the end of': { place: 'end' },
  'into the head of': {},
} as const;

/** A place between two tags, lines or runs of text. `depth` counts the elements that are open there. */
interface CutPoint {
  at: number;
  depth: number;
}

/** The cut points in a span, each at the first octet after any white space. */
function cutPointsIn(text: Octets, { start, end }: Span): CutPoint[] {
  const points = new Map<number, CutPoint>();
  const add = (offset: number, depth: number) => {
    const at = Math.min(end, skipSpace(text, offset));
    points.set(at, { at, depth });
  };
  const addText = (from: number, to: number, depth: number) => {
    add(from, depth);
    for (const { index } of text.slice(from, to).matchAll(/\n\s*/g)) add(from + index, depth);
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
  return [...points.values()];
}

/** Removes a span and the line ends around it, with one guess for each white space that may have been there. */
function removals(
  text: Octets,
  span: Span,
  cost: number,
  where: keyof typeof ADDITIONS,
  context: PartContext,
): SpliceOption[] {
  const start = backOverLineEnds(text, span.start);
  const end = Math.min(text.length, skipSpace(text, span.end));
  const lastTagEnd = start + text.slice(start, span.end).trimEnd().length;
  const before = text.slice(start, span.start);
  const after = text.slice(lastTagEnd, end);
  const lineEnd = lineEndOf(text);
  const shorter = (space: Octets) => (space.startsWith(lineEnd) ? space.slice(lineEnd.length) : space);
  const guesses = [
    { cost: 0, value: before },
    { cost: 0.5, value: after },
    { cost: 1, value: shorter(before) },
    { cost: 1.5, value: shorter(after) },
    { cost: 2, value: '' },
    { cost: 3, value: before + after },
    { cost: 3, value: shorter(before + after) },
    { cost: 6, value: lineEnd },
  ];
  const addedText = text.slice(span.start, lastTagEnd);
  const sentence = `Markup (${excerpt(addedText)}) was put ${where} ${context.name}`;
  const change: Change = { code: 'body-inserted', sentence, addedText, ...ADDITIONS[where] };
  return replacements({ start, end }, guesses, cost, change);
}

const hasWords = (markup: Octets): boolean => /\w/.test(markup.replace(TAG, '').replace(/&\w+;|=[0-9A-F]{2}/g, ''));

/**
 * Costs for cuts that go ever further from a fixed point. Those that leave the elements balanced are far likelier,
 * and so are those that take out some words.
 */
function rankCuts(
  text: Octets,
  fixed: CutPoint | undefined,
  points: readonly CutPoint[],
): { point: CutPoint; cost: number }[] {
  const ranks = { balanced: 0, unbalanced: 0, wordless: 0 };
  const kindOf = (point: CutPoint) => {
    if (point.depth !== fixed?.depth) return 'unbalanced';
    const isWordless =
      !ranks.balanced && !hasWords(text.slice(Math.min(fixed.at, point.at), Math.max(fixed.at, point.at)));
    return isWordless ? 'wordless' : 'balanced';
  };
  return points.slice(0, MOST_CUT_POINTS).flatMap((point) => {
    const kind = kindOf(point);
    const rank = ++ranks[kind];
    return rank > MOST_CUTS ? [] : { point, cost: CUT_COSTS[kind] + 1.5 * Math.log2(rank) };
  });
}

/** Guesses that markup was added just after `<body>` or at the very start, or that none was. */
export function withoutTopMarkup(text: Octets, context: PartContext): SpliceOption[] {
  const body = /<body[^<>]*>/i.exec(text);
  const anchors = body
    ? [
        { at: body.index + body[0].length, cost: 1.5 },
        { at: 0, cost: 5 },
      ]
    : [{ at: 0, cost: 1.5 }];
  const cuts = anchors.flatMap((anchor) => {
    const [first, ...rest] = cutPointsIn(text, {
      start: anchor.at,
      end: Math.min(text.length, anchor.at + LONGEST_ADDITION),
    });
    return rankCuts(text, first, rest).flatMap(({ point, cost }) =>
      removals(text, { start: first?.at ?? 0, end: point.at }, anchor.cost + cost, 'at the top of', context),
    );
  });
  return [NO_SPLICE, ...cuts];
}

/** No author writes after the end of the document, so whatever stands there was very likely added. */
function withoutMarkupAfterDocument(
  text: Octets,
  lastClosing: number | undefined,
  context: PartContext,
): SpliceOption[] {
  const start = lastClosing === undefined ? text.length : skipSpace(text, text.indexOf('>', lastClosing) + 1);
  if (start === text.length) return [];
  return removals(text, { start, end: text.length }, Math.max(-2, context.leastCost), 'at the end of', context);
}

/** Guesses that markup was added just before `</body>` or `</html>` or at the very end, or that none was. */
export function withoutBottomMarkup(text: Octets, context: PartContext): SpliceOption[] {
  const tailStart = Math.max(0, text.length - LONGEST_ADDITION);
  const closings = [...text.slice(tailStart).matchAll(/<\/(?:body|html)\s*>/gi)].map(({ index }) => tailStart + index);
  const cuts = [...closings.slice(-2), text.length].flatMap((end, index) => {
    const [last, ...rest] = cutPointsIn(text, { start: Math.max(0, end - LONGEST_ADDITION), end }).reverse();
    return rankCuts(text, last, rest).flatMap(({ point, cost }) =>
      removals(text, { start: point.at, end }, cost + (index ? 4 : 0), 'at the end of', context),
    );
  });
  return [NO_SPLICE, ...cuts, ...withoutMarkupAfterDocument(text, closings.at(-1), context)];
}

/** Guesses that a `<meta>` tag, a style sheet or a whole head was added, or that none was. */
export function withoutHeadMarkup(text: Octets, context: PartContext): SpliceOption[] {
  const top = text.slice(0, LONGEST_ADDITION);
  const kinds = [
    // Exchange writes this one on a line of its own.
    { cost: 0.5, pattern: /(?<=\n)<meta http-equiv[^<>]*>/gi },
    { cost: 2.5, pattern: /<meta[^<>]*>/gi },
    { cost: 4, pattern: /<head>.{0,4000}?<\/head>/gis },
    { cost: 6, pattern: /<style[^<>]*>.{0,8000}?<\/style>/gis },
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
          context,
        ),
      ),
  );
  return [NO_SPLICE, ...cuts];
}
