// Decoding a part, and the encoders that may have written it before.
import { decodeBase64 } from '../../../base/base64.ts';
import { bytesToOctets, CRLF, type Octets } from '../../../base/octets.ts';
import type { Field } from '../../../mail/message.ts';
import { decodeQuotedPrintable, transferEncoding } from '../../../mail/mime.ts';
import { type Choices, map, type Option, only, pairs, ranked, withRepeatsLast } from '../../search/choices.ts';
import type { Encoder, Encoding, PartContext } from './context.ts';
import { SOFT_BREAK } from './quoted-printable.ts';
import { quotedPrintableEncoders } from './quoted-printable-styles.ts';

export interface Base64Layout {
  width: number;
  /** What follows the last character. */
  ending: Octets;
}

/** Mail programs write these widths. Any other suggests that a relay has rewrapped the part. */
const AUTHORS_WIDTHS = [76, 72, 64];
const WIDTH_COSTS = new Map([
  [76, 0],
  [72, 2],
  [64, 2.5],
  [60, 3],
  [68, 4],
  [80, 4],
  [74, 4.5],
  [78, 4.5],
  [70, 5],
  [75, 5],
  [Number.POSITIVE_INFINITY, 5],
]);
const PART_ENDING_COSTS: [ending: Octets, cost: number][] = [
  [CRLF, 1],
  ['', 1],
  [CRLF + CRLF, 4],
];
const SHORTEST_WIDTH = 16;
const RARE_WIDTHS = [40, 44, 48, 52, 56, 73, 77, 84, 88, 92, 96, 100, 120, 128, 996, 998];

const LONGEST_COMPARED = 32_768;
const COST_OF_A_REPEAT = 4;

/** The work of encoding or decoding an octet, in octets hashed. */
export const ENCODING_WORK: Record<Encoding, number> = { none: 1, 'quoted-printable': 4, base64: 2 };

export function encodeCharged(encoder: Encoder, text: Octets, encoding: Encoding, context: PartContext): Octets {
  context.charge(text.length * ENCODING_WORK[encoding]);
  return encoder(text);
}

export function encodingOf(fields: readonly Field[]): Encoding {
  const label = transferEncoding(fields);
  return label === 'quoted-printable' || label === 'base64' ? label : 'none';
}

/** The base64 at the start of some content, with its layout, and whatever was appended to it as plain text. */
export function readBase64(content: Octets): Base64Layout & { characters: Octets; appended: Octets } {
  // The first character that is not base64, or padding that more text follows.
  const stray = content.search(/[^A-Za-z0-9+/=\r\n]|=[\r\n]+[^=\r\n]/);
  const lastLineEnd = content[stray] === '=' ? content.indexOf('\n', stray) : content.lastIndexOf('\n', stray);
  const block = stray < 0 ? content : content.slice(0, lastLineEnd + 1);
  const lines = block.trimEnd();
  const firstEnd = lines.indexOf(CRLF);
  return {
    characters: lines.replaceAll(CRLF, ''),
    width: Math.max(SHORTEST_WIDTH, firstEnd < 0 ? Math.max(76, lines.length) : firstEnd),
    ending: block.slice(lines.length),
    appended: content.slice(block.length),
  };
}

export function layOutBase64(characters: Octets, { width, ending }: Base64Layout): Octets {
  const lines: Octets[] = [];
  for (let at = 0; at < characters.length; at += width) lines.push(characters.slice(at, at + width));
  return lines.join(CRLF) + ending;
}

export const looksRewrapped = (width: number): boolean => !AUTHORS_WIDTHS.includes(width);

const rankedKeys = <Value>(costs: Map<Value, number>) => ranked([...costs].map(([value, cost]) => ({ cost, value })));

/** `present` is the width that the lines have now, if they are base64. */
export function base64Widths(present: number | null): Choices<number> {
  const widths = new Map([...WIDTH_COSTS, ...RARE_WIDTHS.map((width) => [width, 7] as const)]);
  if (present) widths.set(present, Math.min(1, widths.get(present) ?? 1));
  return rankedKeys(widths);
}

/** `present` is the layout that the part has now, if it is base64. The ending of the whole body is not hashed. */
export function base64Layouts(present: Base64Layout | null, context: PartContext): Choices<Base64Layout> {
  const { isWholeBody, sharedWidth } = context;
  const widths = sharedWidth && present ? only(sharedWidth) : base64Widths(present?.width ?? null);
  const endings = new Map(isWholeBody ? [[CRLF, 0]] : PART_ENDING_COSTS);
  if (present && !isWholeBody) endings.set(present.ending, 0);
  return map(pairs(widths, rankedKeys(endings)), ([width, ending]) => ({ width, ending }));
}

/** Null when the content is not in that encoding. */
export function decode(content: Octets, encoding: Encoding): Octets | null {
  if (encoding === 'none') return content;
  if (encoding === 'quoted-printable') return decodeQuotedPrintable(content);
  const decoded = decodeBase64(readBase64(content).characters);
  return decoded && bytesToOctets(decoded.bytes);
}

const withCrlf: Encoder = (text) => text.replace(/(?<!\r)\n/g, CRLF);
const withLf: Encoder = (text) => text.replaceAll(CRLF, '\n');

/** SMTP would add a line end to a body that has none, so encoders close such a text with a soft break. */
const endingInSoftBreak =
  (encoder: Encoder): Encoder =>
  (text) =>
    encoder(text) + (text.endsWith('\n') ? '' : SOFT_BREAK);

/** Base64 hides line ends, so a program that decodes it may not keep them. */
function lineEndings(text: Octets, wasBase64: boolean): Option<Encoder>[] {
  const options: Option<Encoder>[] = [{ cost: 0, value: (same) => same }];
  if (text.includes(CRLF)) options.push({ cost: wasBase64 ? 3 : 1, value: withLf });
  if (/(?<!\r)\n/.test(text)) options.push({ cost: text.includes(CRLF) ? 4 : 2, value: withCrlf });
  return options;
}

function base64Encoder(layout: Base64Layout, convertLineEnds: Encoder): Encoder {
  return (text) => layOutBase64(btoa(convertLineEnds(text)), layout);
}

/** The encoders of one encoding that could write a text differently, the commonest first. */
export function encoders(
  encoding: Encoding,
  text: Octets,
  present: Base64Layout | null,
  context: PartContext,
): Choices<Encoder> {
  if (encoding === 'none') return only(withCrlf);
  if (encoding === 'quoted-printable') {
    const all = map(quotedPrintableEncoders(text), (encoder) =>
      context.isWholeBody ? endingInSoftBreak(encoder) : encoder,
    );
    if (text.length > LONGEST_COMPARED) return all;
    // Most styles give the same output for a given text, so try the ones that give new output first.
    return withRepeatsLast(all, (encoder) => encodeCharged(encoder, text, encoding, context), COST_OF_A_REPEAT);
  }
  const choices = pairs(base64Layouts(present, context), ranked(lineEndings(text, present !== null)));
  return map(choices, ([layout, convertLineEnds]) => base64Encoder(layout, convertLineEnds));
}
