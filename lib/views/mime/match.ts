// Decides which part of one revision became which part of another.
import { memo } from '../../base/memo.ts';
import { sameBytes } from '../../base/octets.ts';
import { inOrder } from '../align.ts';
import { charsetOf, contentKey, encodingOf, fileNameOf, isText, textOf } from './content.ts';
import type { MimeNode } from './tree.ts';

/** For each part of the later revision that is not new, the part that it was. */
export type Matches = Map<MimeNode, MimeNode>;

const SAMPLE_OCTETS = 1500;
const ALIKE = 0.5;

const isLeaf = ({ children }: MimeNode): boolean => !children.length;
const sameKind = (a: MimeNode, b: MimeNode): boolean => a.type === b.type && fileNameOf(a) === fileNameOf(b);

export const isUntouched = memo(
  (a: MimeNode, b: MimeNode): boolean =>
    encodingOf(a) === encodingOf(b) && charsetOf(a.fields) === charsetOf(b.fields) && sameBytes(a.content, b.content),
);

/** Words from the start, the middle and the end, so that a long banner or footer does not crowd out the text. */
const sampleWords = memo((node: MimeNode): Set<string> => {
  const text = isText(node) ? textOf(node) : '';
  const starts = [0, text.length >> 1, Math.max(0, text.length - SAMPLE_OCTETS)];
  return new Set(starts.flatMap((start) => text.slice(start, start + SAMPLE_OCTETS).match(/[\w\x80-\xff]+/g) ?? []));
});

/** The share of the earlier part's words that the later one has. */
function likeness(earlier: MimeNode, later: MimeNode): number {
  const [was, now] = [sampleWords(earlier), sampleWords(later)];
  let shared = 0;
  for (const word of was) if (now.has(word)) shared++;
  return shared / Math.max(1, was.size);
}

/** The nearest container of a type around a node. */
function enclosing(node: MimeNode | undefined, isWanted: (container: MimeNode) => boolean): MimeNode | undefined {
  for (let above = node?.parent; above; above = above.parent) if (isWanted(above)) return above;
  return undefined;
}

export function matchParts(before: readonly MimeNode[], after: readonly MimeNode[]): Matches {
  const matches: Matches = new Map();
  const became = new Map<MimeNode, MimeNode>();
  const pair = (earlier: MimeNode, later: MimeNode | undefined) => {
    if (!later || became.has(earlier) || matches.has(later)) return;
    matches.set(later, earlier);
    became.set(earlier, later);
  };
  const leftBefore = () => before.filter((node) => isLeaf(node) && !became.has(node));
  const leftAfter = () => after.filter((node) => isLeaf(node) && !matches.has(node));
  const pairLeaves = (isSame: (earlier: MimeNode, later: MimeNode) => boolean) => {
    for (const earlier of leftBefore())
      pair(
        earlier,
        leftAfter().find((later) => isSame(earlier, later)),
      );
  };

  // The first pass spares nearly every attachment from being decoded.
  pairLeaves((a, b) => a.number === b.number && sameKind(a, b) && isUntouched(a, b));
  pairLeaves((a, b) => sameKind(a, b) && contentKey(a) === contentKey(b));
  pairLeaves((a, b) => a.content.length > 0 && contentKey(a) === contentKey(b));
  const candidates = leftBefore().flatMap((earlier) =>
    leftAfter().map((later) => ({
      earlier,
      later,
      score: Number(sameKind(earlier, later)) + likeness(earlier, later),
    })),
  );
  for (const { earlier, later, score } of candidates.sort((a, b) => b.score - a.score))
    if (score >= ALIKE) pair(earlier, later);

  // A container follows its children, innermost first.
  for (const earlier of before.filter((node) => !isLeaf(node)).reverse()) {
    const fits = (later: MimeNode) => later.type === earlier.type && !isLeaf(later) && !matches.has(later);
    for (const child of earlier.children) pair(earlier, enclosing(became.get(child), fits));
    pair(
      earlier,
      after.find((later) => fits(later) && later.number === earlier.number),
    );
  }
  return matches;
}

/** The parts that changed their place among the others. One that only gained a wrapper or a neighbour did not move. */
export function movedParts(before: readonly MimeNode[], after: readonly MimeNode[], matches: Matches): Set<MimeNode> {
  const kept = new Set(matches.values());
  const pairs = after.flatMap((later, place) => {
    const earlier = matches.get(later);
    return earlier ? [{ later, earlier, before: before.indexOf(earlier), after: place }] : [];
  });
  const stayed = new Set(inOrder(pairs));
  const changedContainer = ({ earlier, later }: (typeof pairs)[number]) => {
    const container = enclosing(later, (node) => matches.has(node));
    return (container && matches.get(container)) !== enclosing(earlier, (node) => kept.has(node));
  };
  return new Set(pairs.filter((pair) => !stayed.has(pair) || changedContainer(pair)).map(({ later }) => later));
}
