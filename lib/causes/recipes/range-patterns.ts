// Says what is wrong with a recipe's ranges, by comparing them with those that work.
import { count } from '../../base/words.ts';
import type { Step } from '../../protocol/dkim2/recipe/recipe.ts';
import { RANGE_RULES, type RangeRule } from './range-rules.ts';
import { BODY, type CopyStep, type Flaw, type Items, isCopy, pathOf } from './steps.ts';

const MOST_EMPTY_LINES = 1000;
const MOST_TOLD = 3;
const CODE = 'recipe-wrong-range';

/** One list as it was written, and as it works. */
export interface ListPair {
  key: string;
  written: readonly Step[];
  working: readonly Step[];
  items: Items;
}

/** The ranges and the places of the literals, as text. Empty lines at the end of a body make no difference. */
function outline(steps: readonly Step[], { key, items }: ListPair): string {
  const marks = steps.map((step, index) => {
    if (!isCopy(step)) return 'literal';
    let { to } = step;
    if (key === BODY && index === steps.length - 1)
      while (to > Math.max(0, step.from, step.to - MOST_EMPTY_LINES) && to <= items.count && !items.at(to)) to--;
    return `${step.from}-${to}`;
  });
  return marks.filter((mark, index) => mark !== 'literal' || marks[index - 1] !== mark).join();
}

const hasSameOutline = (pair: ListPair): boolean => outline(pair.written, pair) === outline(pair.working, pair);

const isOfPart = (part: string | undefined, { key }: ListPair) => !part || (part === 'body') === (key === BODY);

/** The rules that turn every written range into the one that works. `pairs` include the lists that are right. */
function fittingRules(pairs: readonly ListPair[]): RangeRule[] {
  return RANGE_RULES.filter(({ part, reread }) => {
    const own = pairs.filter((pair) => isOfPart(part, pair));
    const fits = (pair: ListPair) => outline(reread(pair.written, pair.items), pair) === outline(pair.working, pair);
    return !own.every(hasSameOutline) && own.every(fits);
  });
}

/** Whether each written range gives the places that its items have in the older revision. */
function usesOldNumbers({ written, working }: ListPair): boolean {
  const ranges = written.filter(isCopy);
  let place = 1;
  return working.every((step) => {
    const from = place;
    place += isCopy(step) ? step.to - step.from + 1 : step.items.length;
    const range = isCopy(step) ? ranges.shift() : undefined;
    return !isCopy(step) || (range?.from === from && range.to === place - 1);
  });
}

const amount = (by: number, unit: string): string => `${count(Math.abs(by), unit)} ${by < 0 ? 'early' : 'late'}`;

/** "starts 2 lines early", for a range that should start and end so much earlier. */
function shiftPhrase(written: CopyStep, working: CopyStep, unit: string): string {
  const [start, end] = [written.from - working.from, written.to - working.to];
  return [start && `starts ${amount(start, unit)}`, end && `ends ${amount(end, unit)}`].filter(Boolean).join(' and ');
}

/** For lists that have as many ranges as they should. */
function shiftFlaws(pairs: readonly ListPair[]): Flaw[] {
  const ranges = pairs.flatMap((pair) => {
    const working = pair.working.filter(isCopy);
    return pair.written.filter(isCopy).map((written, index) => {
      const right = hasSameOutline(pair) ? written : (working[index] ?? written);
      const isRight = right.from === written.from && right.to === written.to;
      const phrase = isRight ? '' : shiftPhrase(written, right, pair.key === BODY ? 'line' : 'field');
      return { pair, phrase, written, right };
    });
  });
  const wrong = ranges.filter(({ phrase }) => phrase);
  const [first] = wrong;
  if (!first) return [];
  const ofBody = ranges.filter(({ pair }) => pair.key === BODY);
  const oldNumbers = wrong.every(({ pair }) => usesOldNumbers(pair))
    ? '. Those are the numbers in the older revision, but a range counts in the newer one'
    : '';
  const isAll = (some: typeof ranges) =>
    wrong.length === some.length && some.every(({ phrase }) => phrase === first.phrase);
  if (isAll(ranges)) return [{ code: CODE, sentence: `Every range ${first.phrase}${oldNumbers}` }];
  if (isAll(ofBody)) return [{ code: CODE, sentence: `Every range of the body ${first.phrase}${oldNumbers}` }];
  const told = wrong
    .slice(0, MOST_TOLD)
    .map(
      ({ pair, phrase, written, right }) =>
        `The range ${written.from} to ${written.to} in ${written.path || pathOf(pair.key)} ${phrase}: it should be ${right.from} to ${right.to}`,
    );
  const more = wrong.length - told.length;
  return [
    {
      code: CODE,
      sentence:
        [...told, ...(more ? [`${count(more, 'more range is', 'more ranges are')} wrong`] : [])].join('. ') +
        oldNumbers,
    },
  ];
}

/** The flaws in the ranges, and the lists that they account for, each as its rule reads it. A rule is named only if it fits every range. */
export function rangeFlaws(pairs: readonly ListPair[]): { flaws: Flaw[]; explained: ListPair[] } {
  const rules = fittingRules(pairs);
  // One rule is named for the whole recipe, or else one for each part.
  const [first] = rules;
  const second = first?.part && rules.find(({ part }) => part && part !== first.part);
  const named = [first, second].flatMap((rule) => rule || []);
  const byRule = pairs.filter((pair) => named.some(({ part }) => isOfPart(part, pair)));
  const reread = (pair: ListPair): ListPair => {
    const rule = named.find(({ part }) => isOfPart(part, pair));
    return { ...pair, written: rule?.reread(pair.written, pair.items) ?? pair.written };
  };
  const kindsOf = (steps: readonly Step[]) =>
    steps.flatMap((step) => (isCopy(step) ? 'range' : step.items.map(() => 'literal'))).join();
  const marksOf = (steps: readonly Step[], pair: ListPair) => `${outline(steps, pair).split(',').sort()}`;
  const isReordered = (pair: ListPair) =>
    !hasSameOutline(pair) && marksOf(pair.written, pair) === marksOf(pair.working, pair);
  const shifted = pairs.filter(
    (pair) => !byRule.includes(pair) && !isReordered(pair) && kindsOf(pair.written) === kindsOf(pair.working),
  );
  return { flaws: [...named, ...shiftFlaws(shifted)], explained: [...byRule.map(reread), ...shifted] };
}
