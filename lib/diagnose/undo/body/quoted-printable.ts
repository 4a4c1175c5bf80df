// The family of quoted-printable encoders. RFC 2045 §6.7 leaves each of these choices to the program.
import { CRLF, type Octets } from '../../../base/octets.ts';
import { type Choices, map, type Option, pairs, ranked } from '../../search/choices.ts';

/** Where soft breaks go. */
interface Breaking {
  /** The most octets before a soft break's "=". */
  room: number;
  /** `fill`: as late as fits. `character`: not inside a UTF-8 character. `overflow`: only once the line is past `room`. */
  rule: 'fill' | 'character' | 'overflow' | 'word' | 'punctuation';
  /** A line's last piece needs no "=", and may use its column. */
  usesLastColumn: boolean;
}

/** What is escaped beyond the octets that must be. */
interface Escaping {
  trailingSpace: 'last' | 'all' | 'soft-break';
  also: RegExp | null;
  /** Line ends are escaped too, and so are no line ends of the encoded text. */
  lineEnd: Octets | null;
}

export type QuotedPrintableStyle = Breaking & Escaping;

const ESCAPES = Array.from({ length: 256 }, (_, code) => `=${code.toString(16).toUpperCase().padStart(2, '0')}`);
const MUST_ESCAPE = /[^\t\r\n -<>-~]|\r(?!\n)/g;
const SOFT_BREAK = `=${CRLF}`;

export const escapeOctet = (octet: Octets): Octets => ESCAPES[octet.charCodeAt(0)] ?? octet;
const escapeAll = (octets: Octets): Octets => [...octets].map(escapeOctet).join('');

/** The offset at which an escape starts if `at` is inside one, and else `at`. */
function outsideEscape(line: Octets, at: number): number {
  if (line[at - 1] === '=') return at - 1;
  return line[at - 2] === '=' ? at - 2 : at;
}

function outsideCharacter(line: Octets, at: number): number {
  let start = outsideEscape(line, at);
  for (let steps = 0; steps < 3 && /^=[89AB]/.test(line.slice(start, start + 2)) && line[start - 3] === '='; steps++)
    start -= 3;
  return start;
}

/** Where the piece of a line that starts at `start` ends. */
function breakAt(line: Octets, start: number, { room, rule }: Breaking): number {
  const limit = start + room;
  if (rule === 'fill') return outsideEscape(line, limit);
  if (rule === 'character') return outsideCharacter(line, limit);
  if (rule === 'overflow') return outsideEscape(line, limit) === limit ? limit : outsideEscape(line, limit) + 3;
  if (rule === 'word') {
    const space = line.slice(start, limit).lastIndexOf(' ');
    return space > 0 ? start + space + 1 : outsideEscape(line, limit);
  }
  const lastThird = limit - Math.floor(room / 3) + 1;
  const mark = line.slice(lastThird, limit + 1).search(/[ \t.,!?][^ \t.,!?]*$/);
  return mark < 0 ? outsideCharacter(line, limit) : Math.min(limit, lastThird + mark + 1);
}

function breakLine(line: Octets, breaking: Breaking): Octets {
  let broken = '';
  let start = 0;
  while (line.length - start > breaking.room + Number(breaking.usesLastColumn)) {
    const end = breakAt(line, start, breaking);
    if (end >= line.length) break;
    broken += line.slice(start, end) + SOFT_BREAK;
    start = end;
  }
  return broken + line.slice(start);
}

function escapeLineEnd(line: Octets, { trailingSpace }: Escaping): Octets {
  let start = line.length;
  while (line[start - 1] === ' ' || line[start - 1] === '\t') start--;
  if (start === line.length || trailingSpace === 'soft-break') return line;
  const from = trailingSpace === 'all' ? start : line.length - 1;
  return line.slice(0, from) + escapeAll(line.slice(from));
}

export function encodeQuotedPrintable(text: Octets, style: QuotedPrintableStyle): Octets {
  const needed = text.replace(MUST_ESCAPE, escapeOctet);
  const lines = (style.also ? needed.replace(style.also, escapeOctet) : needed).split(/\r?\n/);
  if (style.lineEnd) {
    const ended = lines.map((line, index) => (index < lines.length - 1 ? line + style.lineEnd : line));
    return ended.map((line) => breakLine(line, style)).join(SOFT_BREAK);
  }
  const encoded = lines.map((line) => breakLine(escapeLineEnd(line, style), style));
  return encoded.map((line) => (line.endsWith(' ') || line.endsWith('\t') ? line + SOFT_BREAK : line)).join(CRLF);
}

const ROOM_COSTS = [
  [75, 0],
  [77, 2],
  [73, 2],
  [74, 2.5],
  [72, 3],
  [71, 3.5],
  [76, 3.5],
  [70, 4],
  [69, 4.5],
  ...[68, 67, 66, 65, 64, 63, 60, 59, 78, 79].map((room) => [room, 6]),
] as const;
const RULE_COSTS = { fill: 0, character: 2, overflow: 2.5, word: 2, punctuation: 2.5 } as const;

/** The ways of breaking that could matter to a text. */
function breakings(text: Octets): Option<Breaking>[] {
  const sample = text.slice(0, 65_536).replace(MUST_ESCAPE, '===');
  const longest = sample.split('\n').reduce((most, line) => Math.max(most, line.length + 2), 0);
  const rules = (Object.keys(RULE_COSTS) as Breaking['rule'][]).filter(
    (rule) => (rule !== 'character' && rule !== 'overflow') || sample.includes('==='),
  );
  const all = ROOM_COSTS.filter(([room]) => room < longest).flatMap(([room, cost]) =>
    rules.flatMap((rule) =>
      [true, false].map((usesLastColumn) => ({
        cost: cost + RULE_COSTS[rule] + (usesLastColumn ? 0 : 0.5),
        value: { room, rule, usesLastColumn },
      })),
    ),
  );
  const unbroken = { room: Number.POSITIVE_INFINITY, rule: 'fill', usesLastColumn: true } as const;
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
  if (/[ \t]\r?\n/.test(text)) spaces.push({ cost: 3.5, value: 'soft-break' });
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

/** The styles that could encode a text differently, the commonest first. */
export const quotedPrintableStyles = (text: Octets): Choices<QuotedPrintableStyle> =>
  map(pairs(ranked(breakings(text)), ranked(escapings(text))), ([breaking, escaping]) => ({
    ...breaking,
    ...escaping,
  }));
