// Cuts decoded text into rows. A very long line becomes several, so that a change inside it can be found and shown.
import { memo } from '../../base/memo.ts';
import type { Octets } from '../../base/octets.ts';
import { alignLines, type LineList } from '../align.ts';
import type { DiffSide, LineDiff } from '../line-diff.ts';
import { isText, textOf } from './content.ts';
import type { MimeNode } from './tree.ts';

export const LONGEST_WHOLE_LINE = 300;
/** The label of a row that continues the line above. */
export const CONTINUED = '↳';
const LONGEST_PIECE = 1000;

// Cuts depend on the text around them and not on a column, so both revisions are cut alike after an insertion.
// A cut falls before an HTML tag, or after the end of a sentence or a CSS rule. E3 80 82 is the ideographic full stop.
const CUTS = /(?=<(?:a|br|div|h[1-6]|hr|img|li|meta|p|style|table|td|tr|\/?body)\b)|(?<=[.!?;}] |\xe3\x80\x82)/gi;

/** A stretch without tags or sentences is cut wherever its last few octets hash to a multiple of 128. */
function cutByHash(text: Octets, start: number, end: number, starts: number[]): void {
  let hash = 0;
  let last = start;
  for (let at = start; at < end; at++) {
    const octet = text.charCodeAt(at);
    const isInsideCharacter = (octet & 0xc0) === 0x80;
    const isDue = (Math.imul(hash, 0x9e3779b1) >>> 25 === 0 && at - last > 16) || at - last >= LONGEST_PIECE;
    if (isDue && (!isInsideCharacter || at - last > LONGEST_PIECE + 3)) {
      starts.push(at);
      last = at;
    }
    hash = (hash << 4) ^ octet;
  }
}

function cutLongLine(text: Octets, start: number, end: number, starts: number[]): void {
  let last = start;
  for (const { index } of text.slice(start, end).matchAll(CUTS)) {
    const cut = start + index;
    if (cut === last || cut === end) continue;
    if (cut - last > LONGEST_WHOLE_LINE) cutByHash(text, last, cut, starts);
    starts.push(cut);
    last = cut;
  }
  if (end - last > LONGEST_WHOLE_LINE) cutByHash(text, last, end, starts);
}

function textToRows(text: Octets): DiffSide & { keys: LineList } {
  const starts: number[] = [];
  const lineNumbers: number[] = [];
  for (let start = 0, number = 1; start < text.length; number++) {
    const found = text.indexOf('\n', start);
    const end = found < 0 ? text.length : found;
    starts.push(start);
    if (end - start > LONGEST_WHOLE_LINE) cutLongLine(text, start, end, starts);
    while (lineNumbers.length < starts.length) lineNumbers.push(number);
    start = end + 1;
  }
  const { length } = starts;
  const continues = (index: number) => lineNumbers[index] === lineNumbers[index - 1];
  const line = (index: number) => {
    const row = text.slice(starts[index], starts[index + 1]);
    return row.endsWith('\n') ? row.slice(0, -1) : row;
  };
  return {
    length,
    line,
    label: (index) => (continues(index) ? CONTINUED : `${lineNumbers[index]}`),
    // A line break that was put in or taken out is a change, though the rows read the same.
    keys: { length, line: (index) => (continues(index) ? line(index) : `\n${line(index)}`) },
  };
}

export const rowsOf = memo((node: MimeNode) => textToRows(textOf(node)));

/** Either part may be absent. Null unless those that are there are text. */
export function textDiff(earlier: MimeNode | null, later: MimeNode | null): LineDiff | null {
  if ((earlier && !isText(earlier)) || (later && !isText(later))) return null;
  const before = earlier ? rowsOf(earlier) : textToRows('');
  const after = later ? rowsOf(later) : textToRows('');
  return { before, after, runs: alignLines(before.keys, after.keys), noun: 'line' };
}
