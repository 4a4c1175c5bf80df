// The table as CSV or Markdown, one line at a time, so that rows can be written as they finish.
import { stringify } from 'csv-stringify/browser/esm/sync';
import { codeSpan, escapeMarkdown } from '../markdown.ts';
import { COLUMN_TITLES, COLUMNS, cellsOf, type NamedSummary } from './columns.ts';

/** Both give whole lines, with their endings. */
export interface TableFormat {
  header(nameTitle?: string): string;
  row(row: NamedSummary): string;
}

const titles = (nameTitle?: string): string[] =>
  COLUMNS.map((column) => (column === 'name' && nameTitle) || COLUMN_TITLES[column]);

function cells(row: NamedSummary): string[] {
  const byColumn = cellsOf(row);
  return COLUMNS.map((column) => byColumn[column]);
}

const csvLine = (values: string[]): string =>
  stringify([values], { quoted: true, escape_formulas: true, record_delimiter: 'windows' });

/** A rendered table gets pasted into spreadsheets too, so text that could be a formula gets an apostrophe, as in CSV. */
function markdownCell(text: string): string {
  const safe = /^\s*[=+\-@]/.test(text) ? codeSpan(`'${text}`) : escapeMarkdown(text);
  // Renderers differ on whether a backslash before an escaped bar cancels the escape, so keep the two apart.
  return safe.replaceAll('\\|', '\\ |').replaceAll('|', '\\|');
}

const markdownLine = (values: string[]): string => `| ${values.join(' | ')} |\n`;

export const EXPORT_FORMATS = {
  csv: {
    header: (nameTitle) => csvLine(titles(nameTitle)),
    row: (row) => csvLine(cells(row)),
  },
  markdown: {
    header: (nameTitle) => markdownLine(titles(nameTitle)) + markdownLine(COLUMNS.map(() => '---')),
    row: (row) => markdownLine(cells(row).map(markdownCell)),
  },
} satisfies Record<string, TableFormat>;

export type ExportFormat = keyof typeof EXPORT_FORMATS;
