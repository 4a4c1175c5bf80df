// Undoes changes to the line breaks and white space of a field.
import { CRLF, type Octets } from '../../../base/octets.ts';
import { unfold } from '../../../base/whitespace.ts';
import { replaceSpans } from '../../../protocol/dkim2/signing-input.ts';
import { type Change, type Guess, orUnchanged, type Undo } from '../change.ts';
import { joinedLines } from '../long-lines.ts';

const MOST_GAPS = 6;
const LONGEST_REFOLDED = 8192;

export function joinBrokenLines(name: string): Undo {
  const change: Change = { code: 'header-line-wrapped', sentence: `A long line of ${name} was broken`, field: name };
  return (text) =>
    orUnchanged(
      text,
      joinedLines(text, name.length + 1).map((joined) => ({ ...joined, change })),
    );
}

/** Removes white space that refolding added after a comma or between two message ids: all of it, or some. */
export function closeGaps(name: string, cost: number): Undo {
  const sentence = `White space was added between the items of ${name}`;
  const change: Change = { code: 'header-refolded', sentence, field: name };
  return (text) => {
    if (text.length > LONGEST_REFOLDED) return orUnchanged(text, []);
    // Matches white space after a comma or between `>` and `<`. Quoted names are matched only to skip them.
    const found = [...text.matchAll(/"[^"]*"|(?<=,)(?:\r\n)?[ \t]+|(?<=>)(?:\r\n)?[ \t]+(?=<)/g)];
    const gaps = found
      .filter(([gap]) => !gap.startsWith('"'))
      .map(({ index, 0: gap }) => ({ start: index, end: index + gap.length, isFold: gap.startsWith(CRLF) }));
    const guess = (extra: number, closed: typeof gaps): Guess => ({
      cost: cost + extra,
      text: replaceSpans(text, closed, () => ''),
      change,
    });
    const few = gaps.slice(0, MOST_GAPS);
    const subsets = Array.from({ length: 2 ** few.length }, (_, mask) => few.filter((_, bit) => mask & (1 << bit)));
    const folds = gaps.filter(({ isFold }) => isFold);
    return orUnchanged(text, [
      guess(0, gaps),
      guess(0.5, folds),
      ...subsets.map((some) => guess(1 + few.length, some)),
    ]);
  };
}

function foldAt(width: number, column: number, value: Octets, indent: Octets): Octets {
  let folded = '';
  let used = column;
  for (const word of value.split(/(?= )/)) {
    const breaks = folded !== '' && used + word.length > width;
    folded += breaks ? CRLF + indent + word.slice(1) : word;
    used = breaks ? word.length : used + word.length;
  }
  return folded;
}

/** For signatures that cover the folds themselves: the usual ways to lay out a value. */
export function layOutAgain(name: string, cost: number): Undo {
  const change: Change = { code: 'header-refolded', sentence: `${name} was folded differently`, field: name };
  return (text) => {
    if (text.length > LONGEST_REFOLDED) return orUnchanged(text, []);
    const line = text.replace(/[ \t]*\r\n[ \t]+/g, ' ').replace(/^ +/, ' ');
    const isLong = name.length + 1 + line.length > 76;
    const base = isLong || text.includes(CRLF) ? cost : cost + 4;
    const guess = (extra: number, earlier: Octets): Guess => ({ cost: base + extra, text: earlier, change });
    const folded = [' ', '\t'].flatMap((indent) => [
      guess(
        1,
        line.replace(/"[^"]*"|([,;]|>(?= <)) /g, (all, mark?: string) => (mark ? mark + CRLF + indent : all)),
      ),
      guess(1.5, text.replace(/[ \t]*\r\n[ \t]+/g, CRLF + indent)),
      guess(2, line.replaceAll('?= =?', `?=${CRLF}${indent}=?`)),
      guess(4, CRLF + indent + line.slice(1)),
      ...[78, 76, 72].map((width) => guess(2.5, foldAt(width, name.length + 1, line, indent))),
    ]);
    const spaces = [...line.matchAll(/(?<=.) /g)].slice(0, 40);
    const once = spaces.map(({ index }) => guess(6, line.slice(0, index) + CRLF + line.slice(index)));
    return orUnchanged(text, [
      guess(0, unfold(text)),
      guess(0.5, line),
      guess(5, line.trimStart()),
      ...folded,
      ...once,
    ]);
  };
}
