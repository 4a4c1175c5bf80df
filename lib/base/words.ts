/** 1234 as "1,234". The first call of `toLocaleString` would cost a first verdict over 10 ms. */
export const withCommas = (n: number): string => String(n).replace(/\B(?=(?:\d{3})+$)/g, ',');

export const count = (n: number, noun: string, plural = `${noun}s`): string =>
  `${withCommas(n)} ${n === 1 ? noun : plural}`;

/** "a, b and c"; a long list is cut short. */
export function listed(items: readonly string[], most = 6): string {
  const shown = items.length > most ? [...items.slice(0, most), `${items.length - most} more`] : items;
  return shown.length < 2 ? shown.join('') : `${shown.slice(0, -1).join(', ')} and ${shown.at(-1)}`;
}

/** "m=1 to m=7 and m=9", for ascending numbers. */
export function numberRanges(name: string, numbers: readonly number[]): string {
  const runs: number[][] = [];
  for (const number of numbers) {
    const run = runs.at(-1);
    if (run?.at(-1) === number - 1) run.push(number);
    else runs.push([number]);
  }
  const named = runs.map((run) => run.map((number) => `${name}=${number}`));
  return listed(named.flatMap((run) => (run.length > 2 ? `${run[0]} to ${run.at(-1)}` : run)));
}

export const shorten = (text: string, most = 80): string =>
  text.length > most ? `${text.slice(0, most - 1).toWellFormed()}…` : text;

export const quoted = (text: string, most = 60): string => `“${shorten(text, most)}”`;

export const capitalized = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

export function secondsToDate(seconds: number): string {
  const date = new Date(seconds * 1000);
  if (Number.isNaN(date.getTime())) return `${seconds} seconds after 1970`;
  return date
    .toISOString()
    .replace('T', ' ')
    .replace(/\.\d+Z$/, ' UTC');
}

const UNITS = [
  ['year', 31_557_600],
  ['day', 86_400],
  ['hour', 3600],
  ['minute', 60],
] as const;

export function duration(seconds: number): string {
  const [unit, size] = UNITS.find(([, size]) => seconds >= 2 * size) ?? ['second', 1];
  return count(Math.floor(seconds / size), unit);
}

export const errorText = (error: unknown): string => (error instanceof Error ? error.message : String(error));
