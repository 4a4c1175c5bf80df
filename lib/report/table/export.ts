// The table as CSV or Markdown, one line at a time, so that rows can be written as they finish.
import { stringify } from 'csv-stringify/browser/esm/sync';
import { codeSpan, escapeMarkdown } from '../markdown.ts';
import { COLUMN_TITLES, COLUMNS, cellsOf, type NamedSummary } from './columns.ts';

export interface TableHeader {
  /** The rows are the inbox's, so they have an arrival time and an envelope in place of a file name. */
  ofArrivals?: boolean;
  /** A sentence that a reader must see before the rows. */
  note?: string | null;
}

/** Both give whole lines, with their endings. */
export interface TableFormat {
  header(header?: TableHeader): string;
  row(row: NamedSummary): string;
}

const ARRIVAL_TITLES = ['Arrival', 'MAIL FROM', 'RCPT TO'];

const titles = (ofArrivals = false): string[] =>
  COLUMNS.flatMap((column) => (column === 'name' && ofArrivals ? ARRIVAL_TITLES : COLUMN_TITLES[column]));

function cells(row: NamedSummary): string[] {
  const byColumn = cellsOf(row);
  const envelope = row.arrival ? [row.arrival.mailFrom, row.arrival.rcptTo] : [];
  return COLUMNS.flatMap((column) => (column === 'name' ? [byColumn.name, ...envelope] : byColumn[column]));
}

/** A spreadsheet may trim whatever is invisible, and may read a full-width sign as the plain one. */
const mayBeFormula = (text: string): boolean => /^(?:[\t\r\n]|[\s\p{C}]*[=+\-@])/u.test(text.normalize('NFKC'));

function csvLine(values: string[]): string {
  const safe = values.map((text) => (mayBeFormula(text) ? `'${text}` : text));
  return stringify([safe], { quoted: true, record_delimiter: 'windows' });
}

/** A rendered table gets pasted into spreadsheets too, so text that could be a formula gets an apostrophe, as in CSV. */
function markdownCell(text: string): string {
  const safe = mayBeFormula(text) ? codeSpan(`'${text}`) : escapeMarkdown(text);
  // Renderers differ on whether a backslash before an escaped bar cancels the escape, so keep the two apart.
  return safe.replaceAll('\\|', '\\ |').replaceAll('|', '\\|');
}

const markdownLine = (values: string[]): string => `| ${values.join(' | ')} |\n`;

export const EXPORT_FORMATS = {
  csv: {
    // CSV has no comments, and readers expect the titles first. So the note is a row of its own below them.
    header({ ofArrivals, note } = {}) {
      const names = titles(ofArrivals);
      return csvLine(names) + (note ? csvLine(names.map(() => '').with(0, note)) : '');
    },
    row: (row) => csvLine(cells(row)),
  },
  markdown: {
    header({ ofArrivals, note } = {}) {
      const names = titles(ofArrivals);
      return (note ? `**${note}**\n\n` : '') + markdownLine(names) + markdownLine(names.map(() => '---'));
    },
    row: (row) => markdownLine(cells(row).map(markdownCell)),
  },
} satisfies Record<string, TableFormat>;

export type ExportFormat = keyof typeof EXPORT_FORMATS;
