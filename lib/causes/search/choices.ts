// Lazy lists of alternatives, cheapest first. An entry is worked out only when it is read.
// A cost is in bits: one more means half as likely. The first choice of every list costs 0.
import { Heap } from './heap.ts';

export interface Option<Value> {
  cost: number;
  value: Value;
}

export interface Choice<Value> {
  cost: number;
  build(): Value;
}

/** A lazy list. It returns the choice at a rank, where 0 is the cheapest, or undefined past the end. */
export type Choices<Value> = (rank: number) => Choice<Value> | undefined;

function fromIterator<Value>(source: Iterator<Choice<Value>>): Choices<Value> {
  const known: Choice<Value>[] = [];
  return (rank) => {
    while (known.length <= rank) {
      const next = source.next();
      if (next.done) return undefined;
      known.push(next.value);
    }
    return known[rank];
  };
}

/** Sorts options, whose costs may be negative: only their differences count. */
export function ranked<Value>(options: readonly Option<Value>[]): Choices<Value> {
  const sorted = options.toSorted((a, b) => a.cost - b.cost);
  const least = sorted[0]?.cost ?? 0;
  return (rank) => {
    const option = sorted[rank];
    return option && { cost: option.cost - least, build: () => option.value };
  };
}

export const only = <Value>(value: Value): Choices<Value> => ranked([{ cost: 0, value }]);

export function map<From, To>(choices: Choices<From>, convert: (value: From) => To): Choices<To> {
  return (rank) => {
    const choice = choices(rank);
    return choice && { cost: choice.cost, build: () => convert(choice.build()) };
  };
}

/** Builds each value only once. */
export function cached<Value>(choices: Choices<Value>): Choices<Value> {
  const values = new Map<number, Value>();
  return (rank) => {
    const choice = choices(rank);
    if (!choice) return undefined;
    const build = () => {
      const value = values.get(rank) ?? choice.build();
      values.set(rank, value);
      return value;
    };
    return { cost: choice.cost, build };
  };
}

function* flatten<From, To>(outer: Choices<From>, follow: (value: From) => Choices<To>): Generator<Choice<To>> {
  // An entry without `inner` is an outer choice whose inner list is not made yet. `base` is the outer choice's cost.
  const heap = new Heap<{ cost: number; base: number; rank: number; inner: Choices<To> | undefined }>();
  heap.push({ cost: 0, base: 0, rank: 0, inner: undefined });
  for (let entry = heap.pop(); entry; entry = heap.pop()) {
    const { cost, base, rank, inner } = entry;
    if (inner) {
      const choice = inner(rank);
      if (choice) yield { cost, build: choice.build };
    } else {
      const choice = outer(rank);
      const followed = choice && follow(choice.build());
      const first = followed?.(0);
      if (first) heap.push({ cost: cost + first.cost, base: cost, rank: 0, inner: followed });
    }
    const next = (inner ?? outer)(rank + 1);
    if (next) heap.push({ cost: base + next.cost, base, rank: rank + 1, inner });
  }
}

/** Each outer choice, followed by each of the choices that it leads to. The costs add up. */
export const flatMap = <From, To>(outer: Choices<From>, follow: (value: From) => Choices<To>): Choices<To> =>
  fromIterator(flatten(outer, follow));

/** The choices of several lists. A list is made only when the search has reached its cost. */
export const anyOf = <Value>(lists: readonly Option<() => Choices<Value>>[]): Choices<Value> =>
  flatMap(ranked(lists), (make) => make());

/** Makes a choice costlier when a cheaper one has the same `outcome`, and so probably leads to the same candidates. */
export function withRepeatsLast<Value>(
  choices: Choices<Value>,
  outcome: (value: Value) => string,
  penalty: number,
): Choices<Value> {
  const seen = new Set<string>();
  return flatMap(choices, (value) => {
    const key = outcome(value);
    const cost = seen.has(key) ? penalty : 0;
    seen.add(key);
    return (rank) => (rank ? undefined : { cost, build: () => value });
  });
}

/** A combination, stored as a linked list of the positions at which it does not take the first choice. */
interface Combination {
  cost: number;
  position: number;
  rank: number;
  earlier: Combination | null;
}

function* combine<Value>(lists: readonly Choices<Value>[]): Generator<Choice<Value[]>> {
  const firsts = lists.flatMap((list) => list(0) ?? []);
  if (firsts.length < lists.length) return;
  let firstValues: Value[] | undefined;
  const buildFirsts = () => {
    firstValues ??= firsts.map((choice) => choice.build());
    return [...firstValues];
  };
  yield { cost: 0, build: buildFirsts };

  // Sorted by the cost of their second choice, so that no successor offered below is cheaper than its predecessor.
  const varied = lists
    .map((list, index) => ({ list, index, second: list(1)?.cost ?? Number.POSITIVE_INFINITY }))
    .filter(({ second }) => Number.isFinite(second))
    .sort((a, b) => a.second - b.second);
  const build = (combination: Combination) => {
    const values = buildFirsts();
    for (let step: Combination | null = combination; step; step = step.earlier) {
      const entry = varied[step.position];
      const choice = entry?.list(step.rank);
      if (entry && choice) values[entry.index] = choice.build();
    }
    return values;
  };
  const heap = new Heap<Combination>();
  const offer = (earlier: Combination | null, position: number, rank: number) => {
    const choice = varied[position]?.list(rank);
    if (choice) heap.push({ cost: (earlier?.cost ?? 0) + choice.cost, position, rank, earlier });
  };
  offer(null, 0, 1);
  for (let next = heap.pop(); next; next = heap.pop()) {
    const combination = next;
    yield { cost: combination.cost, build: () => build(combination) };
    // Take this list's next choice; or also vary the next list; or vary the next list instead. Together these reach
    // every combination exactly once.
    const { earlier, position, rank } = combination;
    offer(earlier, position, rank + 1);
    offer(combination, position + 1, 1);
    if (rank === 1) offer(earlier, position + 1, 1);
  }
}

/** Every way to take one choice from each list. */
export const product = <Value>(lists: readonly Choices<Value>[]): Choices<Value[]> => fromIterator(combine(lists));

/** The product of two lists of different types. */
export const pairs = <A, B>(a: Choices<A>, b: Choices<B>): Choices<[A, B]> => product<A | B>([a, b]) as Choices<[A, B]>;
