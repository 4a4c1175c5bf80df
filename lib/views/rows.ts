// Views are lists of rows that are made on demand, so that showing 25 MB costs no more than a screenful.
import type { Octets, Span } from '../base/octets.ts';
import { octetsToGlyphs } from '../base/visible.ts';
import { count } from '../base/words.ts';
import { indexAtOrBelow } from '../mail/body.ts';

export interface Piece {
  text: string;
  /** It stands for something that cannot be seen: a control character, a stray octet, a trailing space. */
  escape?: boolean;
  changed?: boolean;
  /** A location such as `i2.mf` or `m2.r.b[0]`. All that shares a location is highlighted together. */
  ref?: string;
}

export interface Row {
  kind: 'plain' | 'muted' | 'added' | 'removed' | 'fold' | 'summary' | 'heading' | 'subheading' | 'note';
  /** A line number or an offset. */
  label?: string;
  pieces: Piece[];
  ref?: string;
  /** Identifies a fold, for opening it. */
  fold?: string;
  /** The debugger's remark, which is not part of the mail. */
  note?: string;
  author?: Author;
}

/** The hop that wrote a field or a line. */
export interface Author {
  /** "i=2", or "unsigned". A question mark follows when no passing hash and signature back it. */
  label: string;
  domain: string;
  sentence: string;
  /** It is not the first hop. */
  isLater: boolean;
}

export interface View {
  length: number;
  row(index: number): Row;
}

const EMPTY_ROW: Row = { kind: 'plain', pieces: [] };
export const LONGEST_ROW = 4096;

export const textRow = (kind: Row['kind'], text: string): Row => ({ kind, pieces: [{ text }] });

export const listView = (rows: readonly Row[]): View => ({
  length: rows.length,
  row: (index) => rows[index] ?? EMPTY_ROW,
});

export const noteView = (text: string): View => listView([textRow('note', text)]);

export const withAuthors = (view: View, authorOf: (index: number) => Author | undefined): View => ({
  length: view.length,
  row: (index) => ({ ...view.row(index), author: authorOf(index) }),
});

export function joinViews(all: readonly View[]): View {
  const views = all.filter(({ length }) => length);
  const offsets: number[] = [];
  let length = 0;
  for (const view of views) {
    offsets.push(length);
    length += view.length;
  }
  return {
    length,
    row(index) {
      const at = indexAtOrBelow(offsets, index);
      return views[at]?.row(index - (offsets[at] ?? 0)) ?? EMPTY_ROW;
    },
  };
}

export type Mark = Span & Pick<Piece, 'changed' | 'ref'>;

function trailingSpaces(line: Octets): Span {
  const end = line.length - (/\r?\n?$/.exec(line.slice(-2))?.[0].length ?? 0);
  let start = end;
  while (start > 0 && line[start - 1] === ' ') start--;
  return { start, end };
}

/** A line as pieces. `marks` ascend and do not overlap. `exact` shows tabs as escapes rather than as space. */
export function linePieces(whole: Octets, marks: readonly Mark[] = [], { exact = false, omitted = 0 } = {}): Piece[] {
  const line = whole.slice(0, LONGEST_ROW);
  const spaces = trailingSpaces(line);
  const edges = [0, spaces.start, spaces.end, line.length, ...marks.flatMap(({ start, end }) => [start, end])];
  const cuts = [...new Set(edges.filter((edge) => edge >= 0 && edge <= line.length))].sort((a, b) => a - b);
  const pieces = cuts.slice(1).flatMap((end, index): Piece[] => {
    const start = cuts[index] ?? 0;
    const { changed, ref } = marks.find((mark) => mark.start <= start && end <= mark.end) ?? {};
    const glyphs =
      start >= spaces.start && end <= spaces.end
        ? [{ text: '·'.repeat(end - start), escape: true }]
        : octetsToGlyphs(line.slice(start, end));
    return glyphs.map((glyph) => ({
      ...(!exact && glyph.escape && glyph.text === '\\t' ? { text: '\t' } : glyph),
      changed,
      ref,
    }));
  });
  const cut = whole.length - line.length + omitted;
  return cut ? [...pieces, { text: ` … and ${count(cut, 'more octet')}`, escape: true }] : pieces;
}
