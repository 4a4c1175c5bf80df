export interface Figure {
  work: string;
  value: number;
  unit: string;
  /** The same run's figure for the work that it is held against. */
  baseline?: number;
  /** The most that is aimed for: a ratio where there is a baseline, else a value. */
  target: number;
}

export const median = (values: readonly number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1] ?? 0;

/** The median time of each task in milliseconds. They take turns, so that noise falls on all alike, after warming up. */
async function race(rounds: number, ...tasks: (() => unknown)[]): Promise<number[]> {
  const times = tasks.map((): number[] => []);
  for (let round = -Math.ceil(rounds / 3); round < rounds; round++) {
    for (const [index, task] of tasks.entries()) {
      const start = performance.now();
      await task();
      if (round >= 0) times[index]?.push(performance.now() - start);
    }
  }
  return times.map(median);
}

export async function against(
  work: string,
  target: number,
  rounds: number,
  task: () => unknown,
  reference: () => unknown,
): Promise<Figure> {
  const [value = 0, baseline] = await race(rounds, task, reference);
  return { work, value, baseline, target, unit: 'ms' };
}

export function print({ work, value, unit, baseline, target }: Figure): void {
  const amount = (number: number) => `${number < 100 ? number.toPrecision(3) : number.toFixed(0)} ${unit}`;
  const measured = baseline === undefined ? value : value / baseline;
  const comparison =
    baseline === undefined ? ['', '', amount(target)] : [amount(baseline), `${measured.toFixed(2)}×`, `${target}×`];
  console.log(`| ${[work, amount(value), ...comparison, measured <= target ? 'met' : '**missed**'].join(' | ')} |`);
}
