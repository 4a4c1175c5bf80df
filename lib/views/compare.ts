import { removeEncodingMarks } from '../base/decode-text.ts';
import { bytesToOctets, firstDifference, LF, type Octets, textToOctets } from '../base/octets.ts';
import { octetsToGlyphs } from '../base/visible.ts';
import { Refused } from '../intake/refusal.ts';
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
  /** Completes "Yours was read as ...". */
  form: string;
  /** Null when the two are the same. `offset` counts from 0, `line` and `column` from 1. */
  difference: { offset: number; line: number; column: number; ours: Excerpt; mine: Excerpt } | null;
  length: number;
}

const CONTEXT = 32;
// So many octets do not agree by chance.
const SURE_AGREEMENT = 4;
// A row at offset 0 as `od` writes it, or the "*" that stands for repeated rows.
const DUMP_ROW = /^\s*0{6,8} |\n\*\r?\n/;
const UNKNOWN_DUMP =
  'This looks like a dump in a form that cannot be read. Use “hexdump -C” or “xxd”, or open the file.';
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

interface Candidate extends Pick<OctetComparison, 'readAs' | 'form'> {
  bytes: Uint8Array;
}

/** Every way to read `text`. `damage` says why a notation that it seems to be in could not be read. */
function readIn(notations: readonly Notation[], text: Octets): { candidates: Candidate[]; damage?: string } {
  const candidates: Candidate[] = [];
  let damage: string | undefined;
  for (const readAs of notations) {
    try {
      for (const [form, bytes] of READERS[readAs](text))
        if (bytes && (bytes.length || readAs === 'text')) candidates.push({ readAs, form, bytes });
    } catch (error) {
      if (!(error instanceof Refused)) throw error;
      damage ??= error.message;
    }
  }
  const isUnknownDump =
    notations.length > 1 && DUMP_ROW.test(text) && !candidates.some(({ readAs }) => readAs === 'hex');
  return { candidates, damage: damage ?? (isUnknownDump ? UNKNOWN_DUMP : undefined) };
}

function readMine(mine: UserOctets): ReturnType<typeof readIn> {
  const all = Object.keys(READERS) as Notation[];
  if ('text' in mine) return readIn(mine.notation ? [mine.notation] : all, textToOctets(mine.text));
  // A file's line endings are real, and may be the very difference.
  const encodings = all.filter((notation) => notation !== 'text');
  const { candidates, damage } = readIn(encodings, bytesToOctets(removeEncodingMarks(mine.file).bytes));
  return { candidates: [{ readAs: 'file', form: 'the file’s own octets', bytes: mine.file }, ...candidates], damage };
}

/** An offset of -1 means that nothing differs, which is the best agreement. */
const agreement = (offset: number): number => (offset < 0 ? Number.MAX_SAFE_INTEGER : offset);

/**
 * Finds the first octet that differs. `mine` is read in each possible notation, and the one that agrees longest is used.
 * If it cannot be read, the result says why.
 */
export function compareWithMine(ours: Uint8Array, mine: UserOctets): OctetComparison | { unreadable: string } {
  const { candidates, damage } = readMine(mine);
  const [best] = candidates
    .map((candidate) => ({ ...candidate, offset: firstDifference(ours, candidate.bytes) }))
    .sort((a, b) => agreement(b.offset) - agreement(a.offset));
  // A damaged dump can still be read as text, but the difference would then be false.
  if (!best || (damage && best.offset >= 0 && best.offset < SURE_AGREEMENT))
    return { unreadable: damage ?? 'This is not in that notation. Let the notation be detected, or pick another.' };
  const { readAs, form, bytes, offset } = best;
  if (offset < 0) return { readAs, form, length: ours.length, difference: null };
  const before = ours.subarray(0, offset);
  const line = before.reduce((lines, octet) => lines + Number(octet === LF), 1);
  const difference = {
    offset,
    line,
    column: offset - before.lastIndexOf(LF),
    ours: excerpt(ours, offset),
    mine: excerpt(bytes, offset),
  };
  return { readAs, form, length: ours.length, difference };
}
