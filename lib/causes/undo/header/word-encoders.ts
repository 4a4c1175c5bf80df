// The ways in which mail programs write text as RFC 2047 encoded words.
import { bytesToOctets, CRLF, isAscii, type Octets, textToOctets } from '../../../base/octets.ts';
import { type Choices, flatMap, map, type Option, pairs, ranked } from '../../search/choices.ts';
import { escapeOctet } from '../body/quoted-printable.ts';
import { encodeText } from '../charset.ts';

/** The opening of an encoded word, as written: `utf-8` and `Q`. */
export interface WordStyle {
  charset: string;
  letter: string;
  /** It was seen in a field that relays rarely rewrite. */
  isAuthors?: boolean;
}

/** Text cut so that the odd pieces are to be encoded, and the even ones left plain. */
type Pieces = string[];

/** Words that need encoding, with the spaces between them; and the same with one plain word allowed in between. */
const RUN = /((?<![^ ])[^ ]*[^\0-\x7f][^ ]*(?: +[^ ]*[^\0-\x7f][^ ]*)*)/;
const RUN_WITH_SHORT_GAPS = /((?<![^ ])[^ ]*[^\0-\x7f][^ ]*(?:(?: +[!-~]+)? +[^ ]*[^\0-\x7f][^ ]*)*)/;
const LONGEST_WORD = 75;
const CHARSET_COSTS = {
  'utf-8': 0,
  'UTF-8': 0,
  'iso-8859-1': 1.5,
  'ISO-8859-1': 2,
  'Windows-1252': 3,
  'windows-1252': 3.5,
};
const LETTER_COSTS = { Q: 0, B: 0, q: 0.5, b: 1 };

/** What the Q encoding escapes, and how it writes a space. */
const Q_STYLES = [
  { cost: 0, escaped: /[^A-Za-z0-9!*+/ -]/g, space: '_' },
  { cost: 1, escaped: /[^ -<>@-^`-~]/g, space: '_' },
  { cost: 2, escaped: /[^A-Za-z0-9 ]/g, space: '_' },
  { cost: 2, escaped: /[^ -~]|[()<>@,;:\\"/[\]?.=_]/g, space: '_' },
  { cost: 3, escaped: /[^ -<>@-^`-~]/g, space: '=20' },
  { cost: 3, escaped: /[^A-Za-z0-9!*+/ -]/g, space: '=20' },
];

/** Which spans of the text are encoded: all of it, all from some word on, or only the words that need it. */
function spansToEncode(text: string): Option<Pieces>[] {
  const runs = text.split(RUN);
  const [before = '', ...rest] = runs;
  const lead = /^(?:[a-z]{1,4}: +)+/i.exec(text)?.[0] ?? '';
  const options = [
    { cost: 0, value: ['', text] },
    { cost: 1, value: [lead, text.slice(lead.length)] },
  ];
  if (rest.length) {
    const last = rest.at(-1) ?? '';
    options.push(
      { cost: 1, value: [before, rest.join('')] },
      { cost: 1, value: [before, rest.slice(0, -1).join(''), last] },
      { cost: 1, value: runs },
      { cost: 3, value: text.split(RUN_WITH_SHORT_GAPS) },
    );
  }
  return distinct(options, (pieces) => pieces.join('\0').replace(/\0$/, ''));
}

function distinct<Value>(options: readonly Option<Value>[], identity: (value: Value) => string): Option<Value>[] {
  const cheapest = new Map<string, Option<Value>>();
  for (const option of options) {
    const key = identity(option.value);
    if (option.cost < (cheapest.get(key)?.cost ?? Number.POSITIVE_INFINITY)) cheapest.set(key, option);
  }
  return [...cheapest.values()];
}

function styles(text: string, seen: readonly WordStyle[]): Option<WordStyle>[] {
  const usual = Object.entries(CHARSET_COSTS).flatMap(([charset, charsetCost]) =>
    Object.entries(LETTER_COSTS).map(([letter, cost]) => ({ cost: charsetCost + cost, value: { charset, letter } })),
  );
  const alike = seen.flatMap((value) => [
    { cost: value.isAuthors ? -2 : -0.5, value },
    ...Object.keys(LETTER_COSTS).map((letter) => ({ cost: 0, value: { ...value, letter } })),
  ]);
  const all = distinct([...alike, ...usual], ({ charset, letter }) => `${charset}?${letter}`);
  return all.filter(({ value }) => toOctets(text, value.charset) !== null);
}

function toOctets(text: string, charset: string): Octets | null {
  if (isAscii(text) || /^utf-?8$/i.test(charset)) return textToOctets(text);
  const bytes = encodeText(text, charset);
  return bytes && bytesToOctets(bytes);
}

/** The indexes at which a new encoded word starts. The first word has room for `first`, and the others for `rest`. */
function wordStarts(sizes: readonly number[], first: number, rest: number): number[] {
  const starts: number[] = [];
  let room = first;
  for (const [index, size] of sizes.entries()) {
    if (size > room && index) {
      starts.push(index);
      room = rest;
    }
    room -= size;
  }
  return starts;
}

/** Where a long span is cut into words. `units` are its characters, escaped for Q or as octets for B. */
function cuts(units: readonly Octets[], { charset, letter }: WordStyle, column: number): Option<number[]>[] {
  const sizes = units.map(({ length }) => length);
  const ones = units.map(() => 1);
  const room = (width: number) => {
    const payload = width - `=?${charset}?${letter}??=`.length;
    return /b/i.test(letter) ? Math.floor(payload / 4) * 3 : payload;
  };
  const most = room(LONGEST_WORD);
  const options = [
    { cost: wordStarts(sizes, most, most).length ? 2 : 0, value: [] as number[] },
    { cost: 0, value: wordStarts(sizes, most, most) },
    ...[76, 78].map((width) => ({ cost: 1, value: wordStarts(sizes, room(width - column), room(width - 1)) })),
  ];
  for (let width = 30; width <= 80; width++) {
    options.push(
      { cost: width % 4 && width % 5 ? 5.5 : 4, value: wordStarts(sizes, room(width), room(width)) },
      { cost: 6, value: wordStarts(sizes, room(width - column), room(width - 1)) },
      { cost: 6.5, value: wordStarts(sizes, width - 29, most) },
      { cost: 6.5, value: wordStarts(ones, width - 20, width - 20) },
    );
  }
  return distinct(options, String);
}

function encodings(pieces: Pieces, style: WordStyle, column: number): Choices<Octets> {
  const isBase64 = /b/i.test(style.letter);
  const octets = pieces.map((piece) => [...piece].map((character) => toOctets(character, style.charset) ?? ''));
  const escapings = Q_STYLES.map(({ cost, escaped, space }) => ({
    cost,
    value: octets.map((units) => units.map((unit) => unit.replace(escaped, escapeOctet).replace(' ', space))),
  }));
  const word = (units: Octets[]) =>
    `=?${style.charset}?${style.letter}?${isBase64 ? btoa(units.join('')) : units.join('')}?=`;
  const encodedOnly = (all: Octets[][]) => all.filter((_, index) => index % 2).join();
  return flatMap(ranked(isBase64 ? [{ cost: 0, value: octets }] : distinct(escapings, encodedOnly)), (all) => {
    // Only the first span is cut: programs that encode word by word rarely make a long one.
    const [, first = []] = all;
    return map(ranked(cuts(first, style, column + (pieces[0]?.length ?? 0))), (starts) => {
      const words = [0, ...starts].map((start, index) => word(first.slice(start, starts[index])));
      const written = pieces.map((piece, index) => (index % 2 ? word(all[index] ?? []) : piece));
      return written.with(1, words.join(`${CRLF} `)).join('');
    });
  });
}

/** Text as encoded words that start at `column`. `seen` are the styles of the message's other encoded words. */
export const asEncodedWords = (text: string, column: number, seen: readonly WordStyle[]): Choices<Octets> =>
  flatMap(pairs(ranked(spansToEncode(text)), ranked(styles(text, seen))), ([pieces, style]) =>
    encodings(pieces, style, column),
  );
