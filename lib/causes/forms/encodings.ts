// What becomes of 8-bit octets in a program that holds mail as text. Header and body hashes share this axis.
import { type Octets, octetsToText, textToOctets } from '../../base/octets.ts';
import type { DiagnosisCode } from '../catalogue/catalogue.ts';
import { type Axis, choice } from './axes.ts';

export interface WithEncoding {
  encode(input: Octets): Octets;
}

const NOT_ASCII = /[^\0-\x7f]/gu;

/** `doubled` is the code for the commonest of these mistakes, and `other` for the rest. */
export const encodingAxis = (doubled: DiagnosisCode, other: DiagnosisCode): Axis<WithEncoding> => [
  choice(doubled === other ? 1 : 0, doubled, '8-bit octets are read as Latin-1 and encoded as UTF-8', {
    encode: textToOctets,
  }),
  choice(1, other, 'octets that are not UTF-8 become U+FFFD', {
    encode: (input: Octets) => textToOctets(octetsToText(input)),
  }),
  choice(2, other, 'octets that are not UTF-8 are dropped', {
    encode: (input: Octets) => textToOctets(octetsToText(input).replaceAll('\ufffd', '')),
  }),
  choice(2, other, 'the text is read as UTF-8, and only the low octet of each character is kept', {
    encode: (input: Octets) =>
      octetsToText(input).replace(/[^\0-\xff]/g, (unit) => String.fromCharCode(unit.charCodeAt(0) & 0xff)),
  }),
  choice(2, other, 'the text is read as UTF-8 and encoded as Latin-1', {
    encode: (input: Octets) => octetsToText(input).replace(/[^\0-\xff]/gu, '?'),
  }),
  choice(2, other, 'each character outside ASCII becomes “?”', {
    encode: (input: Octets) => octetsToText(input).replace(NOT_ASCII, '?'),
  }),
  choice(2, other, 'each 8-bit octet becomes “?”', { encode: (input: Octets) => input.replace(NOT_ASCII, '?') }),
  choice(2, other, '8-bit octets are dropped', { encode: (input: Octets) => input.replace(NOT_ASCII, '') }),
];
