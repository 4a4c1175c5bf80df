// How likely each style of quoted-printable is.
import { CRLF, type Octets } from '../../../base/octets.ts';
import { anyOf, type Choices, map, type Option, only, pairs, ranked } from '../../search/choices.ts';
import { type Breaking, type Escaping, encodeQuotedPrintable, MUST_ESCAPE } from './quoted-printable.ts';
import { encodeInWindows } from './windowed-quoted-printable.ts';

const ROOM_COSTS = [
  [75, 0],
  [77, 1.5],
  [73, 2],
  [74, 2.5],
  [72, 3],
  [71, 3.5],
  [76, 3.5],
  [70, 4],
  [69, 4.5],
  ...[68, 67, 66, 65, 64, 63, 60, 59, 78, 79].map((room) => [room, 6]),
] as const;
const RULE_COSTS = { fill: 0, character: 2, overflow: 2.5, word: 2 } as const;
const LAST_COLUMN_COSTS = [
  ['any', 0],
  ['unused', 0.5],
  ['plain', 1],
] as const;

/** The ways of breaking that could matter to a text. */
function breakings(text: Octets): Option<Breaking>[] {
  const sample = text.slice(0, 65_536).replace(MUST_ESCAPE, '===');
  const longest = sample.split('\n').reduce((most, line) => Math.max(most, line.length + 2), 0);
  const rules = (Object.keys(RULE_COSTS) as Breaking['rule'][]).filter(
    (rule) => (rule !== 'character' && rule !== 'overflow') || sample.includes('==='),
  );
  const all = ROOM_COSTS.filter(([room]) => room < longest).flatMap(([room, cost]) =>
    rules.flatMap((rule) =>
      LAST_COLUMN_COSTS.map(([lastColumn, columnCost]) => ({
        cost: cost + RULE_COSTS[rule] + columnCost,
        value: { room, rule, lastColumn },
      })),
    ),
  );
  const unbroken = { room: Number.POSITIVE_INFINITY, rule: 'fill', lastColumn: 'any' } as const;
  return [{ cost: longest > 80 ? 6 : -0.25, value: unbroken }, ...all];
}

const OPTIONAL_ESCAPES = [
  { cost: 1.5, also: /\t/g },
  { cost: 1.5, also: /^\./gm },
  { cost: 1.5, also: /^F(?=rom )/gm },
  { cost: 2, also: /^\.|^F(?=rom )/gm },
  { cost: 5, also: /\./g },
  { cost: 5, also: /[!"#$@[\\\]^`{|}~]/g },
];

function escapings(text: Octets): Option<Escaping>[] {
  const spaces: Option<Escaping['trailingSpace']>[] = [{ cost: 0, value: 'last' }];
  if (/[ \t]{2}\r?\n/.test(text)) spaces.push({ cost: 1, value: 'all' });
  if (/[ \t]\r?\n/.test(text))
    spaces.push({ cost: 1, value: 'late' }, { cost: 1, value: 'late-within-room' }, { cost: 3.5, value: 'soft-break' });
  const extras = [{ cost: 0, also: null }, ...OPTIONAL_ESCAPES.filter(({ also }) => text.search(also) >= 0)];
  const usual = spaces.flatMap((space) =>
    extras.map(({ cost, also }) => ({
      cost: space.cost + cost,
      value: { trailingSpace: space.value, also, lineEnd: null },
    })),
  );
  const asBinary = ['=0A', '=0D=0A'].map((lineEnd) => ({
    cost: 5,
    value: { trailingSpace: 'last' as const, also: null, lineEnd },
  }));
  return [...usual, ...asBinary];
}

/** The encoders that could write a text differently, the commonest first. */
export function quotedPrintableEncoders(text: Octets): Choices<(text: Octets) => Octets> {
  const styles = pairs(ranked(breakings(text)), ranked(escapings(text)));
  const byLine = map(
    styles,
    ([breaking, escaping]) =>
      (earlier: Octets) =>
        encodeQuotedPrintable(earlier, { ...breaking, ...escaping }),
  );
  const inWindows = ['\n', CRLF].map((lineEnd) => ({
    cost: 2.5,
    value: () => only((earlier: Octets) => encodeInWindows(earlier, lineEnd)),
  }));
  return anyOf([{ cost: 0, value: () => byLine }, ...inWindows]);
}
