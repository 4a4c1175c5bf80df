import { fileToText } from '../base/decode-text.ts';
import { bytesToOctets, firstDifference, LF } from '../base/octets.ts';
import { octetsToGlyphs } from '../base/visible.ts';
import { type Notation, READERS } from './notation.ts';
import { linePieces, type Piece } from './rows.ts';

/** What the user's own code hashed: typed text, or a file's octets. */
export type UserOctets = { text: string; notation?: Notation | undefined } | { file: Uint8Array };

interface Excerpt {
  length: number;
  /** The differing octet in words: `0x20 (space)`, or `nothing` past the end. */
  octet: string;
  context: Piece[];
}

export interface OctetComparison {
  readAs: Notation | 'file';
  /** Null when the two are the same. `offset` counts from 0, `line` and `column` from 1. */
  difference: { offset: number; line: number; column: number; ours: Excerpt; mine: Excerpt } | null;
  length: number;
}

const CONTEXT = 32;
const NAMES: Record<number, string> = { 9: 'tab', 10: 'LF', 13: 'CR', 32: 'space' };

function describeOctet(value: number | undefined): string {
  if (value === undefined) return 'nothing';
  const hex = `0x${value.toString(16).padStart(2, '0')}`;
  if (NAMES[value]) return `${hex} (${NAMES[value]})`;
  const isPrintable = value > 32 && value < 127;
  return isPrintable ? `${hex} (“${String.fromCharCode(value)}”)` : hex;
}

function excerpt(bytes: Uint8Array, offset: number): Excerpt {
  const value = bytes[offset];
  const glyphs = (from: number, to: number) => octetsToGlyphs(bytesToOctets(bytes.subarray(Math.max(0, from), to)));
  const differing =
    value === undefined
      ? [{ text: '(end)', escape: true }]
      : linePieces(String.fromCharCode(value), [], { exact: true });
  return {
    length: bytes.length,
    octet: describeOctet(value),
    context: [
      ...glyphs(offset - CONTEXT, offset),
      ...differing.map((piece) => ({ ...piece, changed: true })),
      ...glyphs(offset + 1, offset + CONTEXT),
    ],
  };
}

function readings(mine: UserOctets): [OctetComparison['readAs'], Uint8Array | null][] {
  const notations = Object.keys(READERS) as Notation[];
  if ('text' in mine)
    return (mine.notation ? [mine.notation] : notations).map((notation) => [notation, READERS[notation](mine.text)]);
  // A file's line endings are real, and may be the very difference.
  const text = fileToText(mine.file);
  return [
    ['file', mine.file],
    ...notations
      .filter((notation) => notation !== 'text')
      .map((notation): [Notation, Uint8Array | null] => [notation, READERS[notation](text)]),
  ];
}

/** An offset of -1 means that nothing differs, which is the best agreement. */
const agreement = (offset: number): number => (offset < 0 ? Number.MAX_SAFE_INTEGER : offset);

/**
 * Finds the first octet that differs. `mine` is read in each possible notation, and the one that agrees longest is used.
 * Null if it cannot be read in any.
 */
export function compareWithMine(ours: Uint8Array, mine: UserOctets): OctetComparison | null {
  const [best] = readings(mine)
    .flatMap(([readAs, bytes]) => (bytes ? { readAs, bytes, offset: firstDifference(ours, bytes) } : []))
    .sort((a, b) => agreement(b.offset) - agreement(a.offset));
  if (!best) return null;
  const { readAs, bytes, offset } = best;
  if (offset < 0) return { readAs, length: ours.length, difference: null };
  const before = ours.subarray(0, offset);
  const line = before.reduce((lines, octet) => lines + Number(octet === LF), 1);
  const difference = {
    offset,
    line,
    column: offset - before.lastIndexOf(LF),
    ours: excerpt(ours, offset),
    mine: excerpt(bytes, offset),
  };
  return { readAs, length: ours.length, difference };
}
