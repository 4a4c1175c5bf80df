// Mends a literal from the line that replaced it. A hop mostly changes a line a little, so the two share most of
// their text, and what the recipe's writer spoilt still stands in the newer line.
import { sharedRuns } from '../../base/line-diff.ts';
import { lowerAscii, type Octets } from '../../base/octets.ts';
import type { Step } from '../../protocol/dkim2/recipe/recipe.ts';
import type { Option } from '../search/choices.ts';
import { type Items, isCopy } from './steps.ts';

const MOST_GUIDES = 200;
const LONGEST_COMPARED = 1000;
const MOST_DIFFERENCES = 8;

/** Words, runs of white space, runs of 8-bit octets, and single marks. */
const tokensOf = (text: Octets): Octets[] => text.match(/[A-Za-z0-9]+|[ \t]+|[\x80-\xff]+|./gs) ?? [];
const wordsOf = (text: Octets): string[] => lowerAscii(text).match(/[a-z0-9]+/g) ?? [];

/** The newer revision's lines or values that the steps do not copy, and those at the edges of their ranges. */
export function replacedItems(steps: readonly Step[], items: Items): Octets[] {
  const guides: Octets[] = [];
  const ranges = steps.filter(isCopy).toSorted((a, b) => a.from - b.from);
  let next = 1;
  for (const { from, to } of [...ranges, { from: items.count, to: items.count }]) {
    for (; next <= Math.min(from + 1, items.count) && guides.length < MOST_GUIDES; next++) guides.push(items.at(next));
    next = Math.max(next, to - 1);
  }
  return guides.filter(({ length }) => length <= LONGEST_COMPARED);
}

function likeliestGuide(item: Octets, guides: readonly Octets[]): Octets | undefined {
  const words = new Set(wordsOf(item));
  const scores = guides.map((guide) => new Set(wordsOf(guide).filter((word) => words.has(word))).size);
  const best = Math.max(0, ...scores);
  return best ? guides[scores.indexOf(best)] : undefined;
}

/** A stretch of the literal, and what the guide has in its place. Both are the same where they agree. */
interface Stretch {
  own: Octets;
  guide: Octets;
}

function align(item: Octets, guide: Octets): Stretch[] {
  const [own, other] = [tokensOf(item), tokensOf(guide)];
  const stretches: Stretch[] = [];
  let done = { before: 0, after: 0 };
  for (const { before, after, length } of [
    ...sharedRuns(own, other),
    { before: own.length, after: other.length, length: 0 },
  ]) {
    const shared = own.slice(before, before + length).join('');
    stretches.push({ own: own.slice(done.before, before).join(''), guide: other.slice(done.after, after).join('') });
    stretches.push({ own: shared, guide: shared });
    done = { before: before + length, after: after + length };
  }
  return stretches;
}

/** Whether two texts differ only in what programs spoil: white space, case, escapes, marks and 8-bit octets. */
function isSpoilt({ own, guide }: Stretch): boolean {
  const letters = (text: Octets) => wordsOf(text.replace(/=[0-9A-F]{2}/g, '')).join('');
  return letters(own) === letters(guide);
}

const withEdgesOf = (guide: Octets, item: Octets): Octets => {
  const [start = '', end = ''] = [/^[ \t]*/, /(?<![ \t])[ \t]*$/].map((edge) => edge.exec(guide)?.[0]);
  return start + item.replace(/^[ \t]+|(?<![ \t])[ \t]+$/g, '') + end;
};

/** The literal with some of its stretches taken from the likeliest guide. The first has all that look spoilt. */
export function guidedForms(item: Octets, guides: readonly Octets[]): Option<Octets>[] {
  const guide = item.length <= LONGEST_COMPARED ? likeliestGuide(item, guides) : undefined;
  if (guide === undefined || guide === item) return [];
  const stretches = align(item, guide);
  const taking = (isTaken: (stretch: Stretch) => boolean) =>
    stretches.map((stretch) => (isTaken(stretch) ? stretch.guide : stretch.own)).join('');
  const differences = stretches.filter((stretch) => stretch.own !== stretch.guide).slice(0, MOST_DIFFERENCES);
  return [
    { cost: 0, value: taking(isSpoilt) },
    { cost: 0.5, value: withEdgesOf(guide, item) },
    { cost: 1, value: taking((stretch) => isSpoilt(stretch) && stretch.own !== '') },
    ...differences.map((one) => ({ cost: isSpoilt(one) ? 1.5 : 3, value: taking((stretch) => stretch === one) })),
    // The hop changed one place, such as a link or a tag, and all the rest is as the guide has it.
    ...differences.map((one) => ({ cost: 2.5, value: taking((stretch) => stretch !== one) })),
  ];
}
