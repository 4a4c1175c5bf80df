// Guesses at what the steps of a recipe should have been: their order, their number and their bounds.
import type { Step } from '../../protocol/dkim2/recipe/recipe.ts';
import { anyOf, type Choices, flatMap, map, type Option, only, pairs, product, ranked } from '../search/choices.ts';
import type { PartName } from '../targets/target.ts';
import { RANGE_RULES } from './range-rules.ts';
import { copyStep, type Items, isCopy, isLiteral, mapLists, type StepLists, withHyphens } from './steps.ts';

type Steps = readonly Step[];

/** In a longer list, single steps are not varied. */
const MOST_STEPS = 24;
const MOST_LISTS = 32;

/** 0, 1, -1, 2, -2 and so on, up to `most`. Each doubling of the distance costs `slope`. */
export function distances(most: number, slope: number): Choices<number> {
  return (rank) => {
    const size = Math.ceil(rank / 2);
    return size > most ? undefined : { cost: slope * Math.log2(size + 1), build: () => (rank % 2 ? size : -size) };
  };
}

/** As `distances`, without 0. */
const moves = (most: number, slope: number): Choices<number> => {
  const all = distances(most, slope);
  return (rank) => {
    const move = all(rank + 1);
    return move && { ...move, cost: move.cost - slope };
  };
};

const moved = (step: Step, fromBy: number, toBy: number): Step =>
  isCopy(step) ? { ...step, from: step.from + fromBy, to: step.to + toBy } : step;

/** How far a bound may be from the right one. */
const reachOf = (steps: Steps, { count }: Items): number =>
  steps.filter(isCopy).reduce((most, { from, to }) => Math.max(most, from, to), count);

/** Every range keeps its length. Each is as far out as the one before it, or drifts a little further. */
function slides(steps: Steps, items: Items): Choices<Steps> {
  const reach = reachOf(steps, items);
  const ranges = steps.filter(isCopy);
  return map(product(ranges.map((_, index) => distances(reach, index ? 1.75 : 1))), (drifts) => {
    let shift = 0;
    return steps.map((step) => {
      if (isCopy(step)) shift += drifts[ranges.indexOf(step)] ?? 0;
      return moved(step, shift, shift);
    });
  });
}

/** Each range is further out than the one before it by the same amount, as when a counter skips at every hunk. */
function steadyDrifts(steps: Steps): Choices<Steps> {
  return map(pairs(distances(2, 1), moves(3, 1)), ([first, drift]) => {
    let shift = first - drift;
    return steps.map((step) => {
      if (isCopy(step)) shift += drift;
      return moved(step, shift, shift);
    });
  });
}

/** Every shift of all the ranges that leaves them inside the list. There are few, so even a long one is likely. */
function fittingShifts(steps: Steps, { count }: Items): Choices<Steps> {
  const ranges = steps.filter(isCopy);
  const least = 1 - ranges.reduce((lowest, { from }) => Math.min(lowest, from), Number.POSITIVE_INFINITY);
  const most = count - ranges.reduce((highest, { to }) => Math.max(highest, to), 0);
  const nearest = Math.min(Math.max(0, least), most);
  return map(distances(most - least, 0.5), (by) => steps.map((step) => moved(step, nearest + by, nearest + by)));
}

/** Every start is out by one amount, and every end by another. */
const stretches = (steps: Steps): Choices<Steps> =>
  map(pairs(distances(3, 1), distances(3, 1)), ([fromBy, toBy]) => steps.map((step) => moved(step, fromBy, toBy)));

function oneBoundMoved(steps: Steps, items: Items): Choices<Steps> {
  const bounds = steps.flatMap((step, index) => (isCopy(step) ? [0, 1].map((side) => ({ index, step, side })) : []));
  const whichBound = ranked(bounds.map((value) => ({ cost: 0, value })));
  return map(pairs(whichBound, moves(reachOf(steps, items), 1.5)), ([{ index, step, side }, by]) =>
    steps.with(index, side ? moved(step, 0, by) : moved(step, by, 0)),
  );
}

/** A range is put in at `index`, where it may fill the gap between the ranges around it. */
function withRangeAt(steps: Steps, index: number, { count }: Items): Choices<Steps> {
  const first = (steps.slice(0, index).findLast(isCopy)?.to ?? 0) + 1;
  const last = (steps.slice(index).find(isCopy)?.from ?? count + 1) - 1;
  const margins = map(distances(2 * (last - first), 1.25), (by) => (by > 0 ? 2 * by - 1 : -2 * by));
  return map(pairs(margins, margins), ([above, below]) =>
    steps.toSpliced(index, 0, copyStep(first + above, last - below)),
  );
}

function rearranged(steps: Steps): Option<Steps>[] {
  const [ranges, literals] = [steps.filter(isCopy), steps.filter(isLiteral)];
  const options: Option<Steps>[] = [];
  if (steps.length > 1) options.push({ cost: 0, value: steps.toReversed() });
  if (ranges.length > 1) {
    const ascending = ranges.toSorted((a, b) => a.from - b.from);
    options.push({ cost: 0, value: steps.map((step) => (isCopy(step) && ascending.shift()) || step) });
  }
  const sound = steps.filter((step) => !isCopy(step) || step.from <= step.to);
  if (sound.length < steps.length) options.push({ cost: 0, value: sound });
  if (steps.length > MOST_STEPS) return options;
  for (const [index, step] of steps.entries()) {
    const others = steps.toSpliced(index, 1);
    options.push({ cost: 1, value: others });
    for (let place = 0; place < steps.length; place++)
      if (place !== index)
        options.push({ cost: 1 + Math.log2(Math.abs(place - index)), value: others.toSpliced(place, 0, step) });
  }
  if (literals.length > 1 && ranges.length > 1) {
    // All ranges were written first, or all literals were.
    const alternating = (a: Steps, b: Steps) => [
      ...a.flatMap((step, at) => [step, ...b.slice(at, at + 1)]),
      ...b.slice(a.length),
    ];
    options.push(
      { cost: 0.5, value: alternating(ranges, literals) },
      { cost: 0.5, value: alternating(literals, ranges) },
    );
  }
  return options;
}

/** The steps as they are, in another order, with one dropped, or with a range or an empty line put in. */
function otherShapes(steps: Steps, items: Items): Choices<Steps> {
  const options = rearranged(steps);
  const places = steps.length > MOST_STEPS ? [0, steps.length] : [...Array(steps.length + 1).keys()];
  const emptyLine: Step = { kind: 'literal', items: [''], path: '' };
  return anyOf([
    { cost: 0, value: () => only(steps) },
    { cost: 2, value: () => ranked(options) },
    ...places.map((index) => ({ cost: 3, value: () => withRangeAt(steps, index, items) })),
    ...places.map((index) => ({ cost: 5, value: () => only(steps.toSpliced(index, 0, emptyLine)) })),
  ]);
}

function otherBounds(steps: Steps, items: Items): Choices<Steps> {
  if (!steps.some(isCopy)) return only(steps);
  const forAll = [
    { cost: 0, value: () => only(steps) },
    { cost: 1.5, value: () => fittingShifts(steps, items) },
    { cost: 3, value: () => stretches(steps) },
    ...(steps.filter(isCopy).length > 2 ? [{ cost: 2.5, value: () => steadyDrifts(steps) }] : []),
  ];
  if (steps.length > MOST_STEPS) return anyOf(forAll);
  return anyOf([
    ...forAll,
    ...(steps.filter(isCopy).length > 1 ? [{ cost: 2, value: () => slides(steps, items) }] : []),
    { cost: 2, value: () => oneBoundMoved(steps, items) },
    { cost: 5, value: () => flatMap(oneBoundMoved(steps, items), (once) => oneBoundMoved(once, items)) },
  ]);
}

/** One list's guesses. Null stands for no list at all: that body or those fields did not change. */
function listEdits(steps: Steps, items: Items): Choices<Steps | null> {
  // A range that was put in has its own choice of bounds already.
  const edited = (shape: Steps) =>
    shape.some((step) => isCopy(step) && !step.path) ? only(shape) : otherBounds(shape, items);
  return anyOf<Steps | null>([
    { cost: 0, value: () => flatMap(otherShapes(steps, items), edited) },
    { cost: 2, value: () => only(null) },
  ]);
}

/** Every guess at the steps of one part, likeliest first: one rule for all its ranges, then edits to each list. */
export function stepEdits(written: StepLists, part: PartName, itemsFor: (key: string) => Items): Choices<StepLists> {
  const seen = new Set<string>();
  const rules = [
    { cost: 0, reread: (steps: Steps) => steps },
    ...RANGE_RULES.filter((rule) => (rule.part ?? part) === part),
  ];
  const reread = rules.flatMap(({ cost, reread }) => {
    const lists = mapLists(written, (steps, key) => reread(steps, itemsFor(key)));
    const shape = JSON.stringify(
      [...lists.values()].flat().map((step) => (isCopy(step) ? [step.from, step.to] : step.path)),
    );
    const isNew = !seen.has(shape);
    seen.add(shape);
    return isNew ? { cost, value: lists } : [];
  });
  const renamed: StepLists = new Map([...written].map(([key, steps]) => [withHyphens(key), steps]));
  if ([...written.keys()].some((key) => !renamed.has(key))) reread.push({ cost: 0.5, value: renamed });
  return flatMap(ranked(reread), (lists) => {
    const entries = [...lists];
    const edits = entries.map(([key, steps], index) =>
      index < MOST_LISTS ? listEdits(steps, itemsFor(key)) : only(steps),
    );
    const toLists = (edited: (Steps | null)[]): StepLists =>
      new Map(entries.flatMap(([key], index) => (edited[index] ? [[key, edited[index]]] : [])));
    return anyOf([
      { cost: 0, value: () => map(product(edits), toLists) },
      { cost: 2, value: () => only<StepLists>(new Map()) },
    ]);
  });
}
