// The other cells of a CSV row, which may name another From or Subject than the message in it has.
import type { Octets } from '../../base/octets.ts';
import { fieldValueToText } from '../../mail/encoded-words.ts';
import type { Claim } from '../left-out.ts';

const LONGEST_ROW = 8192;
const CELL = /(?:^|[,\t])(?:"((?:[^"]|"")*)"|([^,\t]*))/g;

const cellsOf = (row: Octets): Octets[] =>
  [...row.trim().matchAll(CELL)].map(([, inQuotes, bare = '']) => inQuotes?.replaceAll('""', '"') ?? bare);

const firstLine = (text: Octets): Octets => text.slice(0, LONGEST_ROW).split('\n', 1)[0] ?? '';

/** `before` and `after` are the text around the message's cell, without that cell's quotes. */
export function csvClaims(before: Octets, after: Octets): Claim[] {
  const rowStart = before.lastIndexOf('\n') + 1;
  if (!rowStart) return [];
  const cells = cellsOf(`${before.slice(rowStart)}""${firstLine(after)}`);
  return cellsOf(firstLine(before)).flatMap((title, column) => {
    const kind = title.trim().toLowerCase();
    const text = fieldValueToText(cells[column] ?? '');
    return (kind === 'from' || kind === 'subject') && text ? { kind, text } : [];
  });
}
