// Guesses at what the literals of a recipe should have been: one rule for all, then each literal alone.
import type { Octets } from '../../base/octets.ts';
import { trim } from '../../base/whitespace.ts';
import { anyOf, type Choices, flatMap, map, type Option, only, product, ranked } from '../search/choices.ts';
import { guidedForms } from './literal-guide.ts';
import type { LiteralRule } from './literal-rules.ts';
import { BODY } from './steps.ts';

/** With more literals than this, the later ones change only by a rule. */
const MOST_VARIED = 40;
const MOST_GUIDED = 200;
const MOST_FILLED = 6;

export const REPLACEMENT_CHARACTER = '\xef\xbf\xbd';
export const hexOctet = (octet: Octets): string => octet.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0');

/** One string of a literal step. */
export interface Literal {
  /** The key of its list. */
  key: string;
  text: Octets;
  /** The lines or values of the newer revision that it may have replaced. */
  guides: readonly Octets[];
  /** The cost of guessing that an empty line is missing after it. */
  emptyLineCost: number;
}

/** The accented letters of western languages, in Latin-1. */
const COMMON_OCTETS =
  '\xe9\xe8\xe0\xfc\xf6\xe4\xe7\xf1\xea\xe1\xed\xf3\xfa\xdf\xe2\xf4\xee\xef\xfb\xf9\xeb\xe5\xf8\xe6\xa3\xa0';

/** Every 8-bit octet. Those that the message has elsewhere are the likeliest. */
export function likelyOctets(elsewhere: ReadonlySet<Octets>): Choices<Octets> {
  const costOf = (octet: Octets) => {
    const place = COMMON_OCTETS.indexOf(octet);
    const usual = place < 0 ? 6 : 1 + Math.log2(place + 1) * 0.75;
    return elsewhere.has(octet) ? usual / 6 : usual;
  };
  const octets = Array.from({ length: 128 }, (_, index) => String.fromCharCode(0x80 + index));
  return ranked(octets.map((value) => ({ cost: costOf(value), value })));
}

/** Puts an octet in the place of each mark that a lossy decoder left. */
function filledIn(text: Octets, mark: Octets, octets: Choices<Octets>): Choices<Octets[]> {
  const [first = '', ...rest] = text.split(mark);
  const fill = (pick: (index: number) => Octets | undefined) => [
    first + rest.map((after, index) => pick(index) + after).join(''),
  ];
  if (rest.length > MOST_FILLED) return map(octets, (octet) => fill(() => octet));
  return map(product(rest.map(() => octets)), (picked) => fill((index) => picked[index]));
}

const isField = (line: Octets | undefined) => line !== undefined && /^(?:content-[\w-]+|mime-version):/i.test(line);

/** Programs that filter out empty strings drop empty lines, and MIME shows where those must have been. */
export function emptyLineCosts(lines: readonly Octets[]): number[] {
  const hasNone = lines.length > 2 && !lines.includes('');
  return lines.map((line, index) => {
    const next = lines[index + 1];
    if (!hasNone) return 4;
    if (isField(line) && !isField(next) && !/^[ \t]/.test(next ?? '')) return -2;
    return next === undefined || next.startsWith('--') || /[.,:!?]$/.test(line) ? 1.5 : 3;
  });
}

const PADS = [' ', '  ', '\t', '    ', '   ', '\t\t', ' \t'];

/** White space at a field value's edges is not hashed, so only the body's lines get these. */
function otherEdges(text: Octets): Option<Octets>[] {
  const padded = PADS.flatMap((pad, index) => [
    { cost: (text === '--' && !index ? 0.5 : 3) + Math.log2(index + 1), value: text + pad },
    { cost: 3 + Math.log2(index + 1), value: pad + text },
    ...PADS.slice(0, 3).map((end, at) => ({ cost: 6 + Math.log2((index + 1) * (at + 1)), value: pad + text + end })),
  ]);
  const spaces = [...text.matchAll(/ +/g)].slice(0, 12);
  const inner = spaces.flatMap(({ index, 0: run }) =>
    ['\t', `${run} `].map((other) => ({
      cost: 7,
      value: text.slice(0, index) + other + text.slice(index + run.length),
    })),
  );
  return [...padded, { cost: 3, value: trim(text) }, ...inner];
}

function editsOf(
  { key, text, guides, emptyLineCost }: Literal,
  rules: readonly LiteralRule[],
  octets: Choices<Octets>,
): Choices<Octets[]> {
  const isLossy = text.includes(REPLACEMENT_CHARACTER);
  const rewritten = [
    ...guidedForms(text, guides).map(({ cost, value }) => ({ cost: cost + 1.5, value })),
    ...(key === BODY ? otherEdges(text) : []),
    ...rules.map(({ cost, restore }) => ({ cost: cost + 4, value: restore(text, key) })),
  ];
  const distinct = new Map<Octets, Option<Octets[]>>([[text, { cost: isLossy ? 4 : 0, value: [text] }]]);
  for (const { cost, value } of rewritten.sort((a, b) => a.cost - b.cost))
    if (!distinct.has(value)) distinct.set(value, { cost, value: [value] });
  const options = [...distinct.values(), { cost: 5, value: [] }];
  if (key === BODY)
    options.push(
      { cost: emptyLineCost, value: [text, ''] },
      { cost: 5, value: ['', text] },
      { cost: 7, value: [text, text] },
    );
  // A library that holds one value for each name joins the values of repeated fields.
  else if (text.includes(', '))
    options.push({ cost: 4, value: text.split(', ') }, { cost: 4, value: text.split(', ').reverse() });
  const least = Math.min(...options.map(({ cost }) => cost));
  return anyOf([
    { cost: least, value: () => ranked(options) },
    ...(isLossy ? [{ cost: 2, value: () => filledIn(text, REPLACEMENT_CHARACTER, octets) }] : []),
    ...(text.includes('?') ? [{ cost: 5, value: () => filledIn(text, '?', octets) }] : []),
  ]);
}

/** The literals as they are, and as each rule that changes any of them leaves them. */
function byOneRule(
  from: readonly Literal[],
  rules: readonly LiteralRule[],
  extraCost: number,
): Choices<readonly Literal[]> {
  const options = rules.flatMap((rule) => {
    const literals = from.map((literal) => ({ ...literal, text: rule.restore(literal.text, literal.key) }));
    const isChanged = literals.some(({ text }, index) => text !== from[index]?.text);
    return isChanged ? { cost: extraCost + rule.cost, value: literals } : [];
  });
  return ranked([{ cost: 0, value: from }, ...options]);
}

/** Every guess at the literals of one part, likeliest first. A guess has the strings that replace each literal. */
export function literalEdits(
  written: readonly Literal[],
  rules: readonly LiteralRule[],
  octets: Choices<Octets>,
): Choices<Octets[][]> {
  const byRules = flatMap(byOneRule(written, rules, 0.5), (once) =>
    once === written ? only(once) : byOneRule(once, rules, 2),
  );
  return flatMap(byRules, (literals) => {
    const varied = literals.map((literal, index) =>
      index < MOST_VARIED ? editsOf(literal, rules, octets) : only([literal.text]),
    );
    // Whatever spoilt one literal probably spoilt them all.
    const allGuided = [0, 1].map((rank) => ({
      cost: 2 + rank / 2,
      value: () =>
        only(
          literals.map(({ text, guides }, index) => [
            (index < MOST_GUIDED && guidedForms(text, guides)[rank]?.value) || text,
          ]),
        ),
    }));
    return anyOf([{ cost: 0, value: () => product(varied) }, ...(literals.length > 1 ? allGuided : [])]);
  });
}
