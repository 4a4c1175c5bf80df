// Reads the other cells of the CSV row that holds a message.
import { type Octets, octetsToText } from '../../base/octets.ts';
import { omittedCode } from './code.ts';
import { type Omission, omittedValue, toName } from './omission.ts';

const LONGEST_ROW = 8192;
const CELL = /(?:^|[,\t])(?:"((?:[^"]|"")*)"|([^,\t]*))/g;

const cellsOf = (row: Octets): Octets[] =>
  [...row.trim().matchAll(CELL)].map(([, inQuotes, bare = '']) => inQuotes?.replaceAll('""', '"') ?? bare);

const firstLine = (text: Octets): Octets => text.slice(0, LONGEST_ROW).split('\n', 1)[0] ?? '';

/** `before` and `after` are the text around the message's cell, without that cell's quotes. Null if it is not CSV. */
export function omittedCsv(before: Octets, after: Octets): Omission[] | null {
  const rowStart = before.lastIndexOf('\n') + 1;
  const titles = cellsOf(firstLine(before));
  const cells = cellsOf(`${before.slice(rowStart)}""${firstLine(after)}`);
  if (!rowStart || titles.length < 2 || cells.length !== titles.length) return null;
  return [
    ...cells.flatMap((cell, column) => omittedValue(toName(titles[column] ?? ''), octetsToText(cell))),
    ...omittedCode(before.slice(0, rowStart) + after.slice(firstLine(after).length)),
  ];
}
