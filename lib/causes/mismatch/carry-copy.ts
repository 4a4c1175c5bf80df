// Carries the sender's copy forwards through the recipes. Each recipe says where the older revision's lines stand in
// the newer one. The lines that the hops themselves added are taken from the message as it came.
import { sharedRuns } from '../../base/line-diff.ts';
import type { Octets } from '../../base/octets.ts';
import { type Field, fieldsBottomUp } from '../../mail/message.ts';
import type { Recipe, Step } from '../../protocol/dkim2/recipe/recipe.ts';
import { type Choices, map, product, ranked } from '../search/choices.ts';

/** Ranges past this are not followed: no real body has so many lines. */
const MOST_ITEMS = 2_000_000;
const MOST_LINES_ASTRAY = 6;

/** The newer revision's items, up to the last that is copied. Those that the hop added are undefined. */
function forwards<Item>(older: readonly (Item | undefined)[], steps: readonly Step[]): (Item | undefined)[] {
  const newer: (Item | undefined)[] = [];
  let next = 0;
  for (const step of steps) {
    if (step.kind === 'literal') next += step.items.length;
    else if (step.from > 0 && step.to <= MOST_ITEMS && step.to - step.from < older.length + MOST_LINES_ASTRAY)
      for (let at = step.from - 1; at < step.to; at++) newer[at] = older[next++];
  }
  return Array.from(newer);
}

/** `recipes` lead from the copy's revision up to the wanted one, oldest first. `present` are that one's fields. */
export function carriedFields(copy: readonly Field[], recipes: readonly Recipe[], present: readonly Field[]): Field[] {
  const carried = new Map<string, (Field | undefined)[]>(fieldsBottomUp(copy));
  const named = new Set<string>();
  for (const [key, steps] of recipes.flatMap(({ headers }) => (headers === 'lost' ? [] : [...headers]))) {
    carried.set(key, steps === 'lost' ? [] : forwards(carried.get(key) ?? [], steps));
    named.add(key);
  }
  const byName = fieldsBottomUp(present);
  const ofNamed = [...named].flatMap((key) => {
    const [known = [], own = []] = [carried.get(key), byName.get(key)];
    return Array.from({ length: Math.max(known.length, own.length) }, (_, at) => known[at] ?? own[at] ?? [])
      .flat()
      .reverse();
  });
  return [...copy.filter(({ key }) => !named.has(key)), ...ofNamed];
}

interface Gap {
  start: number;
  /** Undefined for the lines after the last known one, whose number no recipe gives. */
  end: number | undefined;
}

function gapsIn(known: readonly (Octets | undefined)[]): Gap[] {
  const gaps: Gap[] = [];
  for (const [at, line] of known.entries()) {
    const last = gaps.at(-1);
    if (line !== undefined) continue;
    if (last?.end === at) last.end++;
    else gaps.push({ start: at, end: at + 1 });
  }
  const start = gaps.at(-1)?.end === known.length ? gaps.pop()?.start : undefined;
  return [...gaps, { start: start ?? known.length, end: undefined }];
}

/** The guesses at a revision's lines, likeliest first. They differ in where the hops' own lines stand in `present`. */
export function carriedBodies(
  copy: readonly Octets[],
  recipes: readonly Recipe[],
  present: readonly Octets[],
): Choices<Octets[]> {
  const known = recipes.reduce<(Octets | undefined)[]>(
    (lines, { body }) => (Array.isArray(body) ? forwards(lines, body) : lines),
    [...copy],
  );
  // A line end stands for each unknown line, since no real line is equal to it.
  const runs = sharedRuns(
    known.map((line) => line ?? '\r\n'),
    present,
  );
  const gaps = gapsIn(known);
  const shifts = gaps.map(({ start }) => {
    const around = [runs.findLast(({ before }) => before < start), runs.find(({ before }) => before >= start)];
    const [above = 0, below = present.length - known.length] = around.map((run) => run && run.after - run.before);
    const astray = Array.from({ length: MOST_LINES_ASTRAY }, (_, more) => [above - more - 1, above + more + 1]).flat();
    return ranked(
      [...new Set([above, below, 0, ...astray])].map((value, rank) => ({ cost: Math.log2(rank + 1), value })),
    );
  });
  return map(product(shifts), (chosen) => {
    const pieces = gaps.flatMap(({ start, end }, index) => {
      const shift = chosen[index] ?? 0;
      const own = present.slice(Math.max(0, start + shift), end === undefined ? end : Math.max(0, end + shift));
      return [known.slice(gaps[index - 1]?.end ?? 0, start) as Octets[], own];
    });
    return pieces.flat();
  });
}
