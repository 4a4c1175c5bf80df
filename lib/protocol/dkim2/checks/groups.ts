import type { Groups } from '../chain.ts';
import type { CheckState } from '../problems.ts';

const firstPresent = (states: readonly CheckState[], order: readonly CheckState[]): CheckState =>
  order.find((state) => states.includes(state)) ?? 'unchecked';

/** `,` (§14.6): a temporary error stands only if nothing worse does. A member that was not checked bars a pass. */
export const allOf = (states: readonly CheckState[]): CheckState =>
  firstPresent(states, ['fail', 'permerror', 'temperror', 'unchecked', 'pass']);

/** `|`: while one alternative is undecided, the others' failures do not settle it. */
export const anyOf = (states: readonly CheckState[]): CheckState =>
  firstPresent(states, ['pass', 'temperror', 'unchecked', 'fail', 'permerror']);

export const mapGroups = <Item, Mapped>(
  groups: Groups<Item>,
  map: (item: Item) => Promise<Mapped>,
): Promise<Groups<Mapped>> => Promise.all(groups.map((group) => Promise.all(group.map(map))));

interface Member {
  state: CheckState;
  unknownAlgorithm: boolean;
}

/** The overall state, the group that gives it, and that group's first member in that state. */
export function decide<Item extends Member>(all: Groups<Item>, unknownAlgorithms: 'skipped' | 'error') {
  const groups = all.map((group) => {
    const known = group.filter(({ unknownAlgorithm }) => !unknownAlgorithm);
    return unknownAlgorithms === 'skipped' && known.length ? known : group;
  });
  const states = groups.map((group) => allOf(group.map(({ state }) => state)));
  const state = anyOf(states);
  const group = groups[states.indexOf(state)] ?? [];
  return { state, group, item: group.find((item) => item.state === state) };
}
