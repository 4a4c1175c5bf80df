import { visibleText } from '../../base/visible.ts';
import { shorten } from '../../base/words.ts';
import { COLUMN_TITLES, cellsOf, dkim1Outcome, verdictOf } from '../../report/table/columns.ts';
import { EXPORT_FORMATS, type ExportFormat, type TableFormat } from '../../report/table/export.ts';
import { paint } from './terminal.ts';

export type TableFormatName = 'text' | ExportFormat;

const WIDTHS = { draft: 12, verdict: 16, diagnosis: 36, dkim1: 10, signers: 30, from: 30, subject: 40, atFault: 48 };
const GAP = '  ';
const FULL_WIDTH = Object.values(WIDTHS).reduce((sum, width) => sum + width + GAP.length, 0);

const fitted = (text: string, width: number): string => shorten(text, width).padEnd(width);
const line = (cells: string[]): string => `${cells.join(GAP).trimEnd()}\n`;

/** One line for each message. A terminal too narrow for that gets what follows DIAGNOSIS on lines of its own. */
function textFormat(firstNameWidth: number, terminalWidth: number): TableFormat {
  let nameWidth = firstNameWidth;
  const isNarrow = terminalWidth < nameWidth + FULL_WIDTH;
  const later = isNarrow ? [] : (['dkim1', 'signers', 'from', 'subject', 'atFault'] as const);
  return {
    header() {
      const columns = ['draft', 'verdict', 'diagnosis', ...later] as const;
      const titles = columns.map((column) => fitted(COLUMN_TITLES[column].toUpperCase(), WIDTHS[column]));
      return line(['FILE'.padEnd(nameWidth), ...titles]);
    },
    row(row) {
      const cells = cellsOf(row);
      // After a name that was not known in advance, the rows line up again.
      nameWidth = Math.max(nameWidth, cells.name.length);
      const { word, tone } = verdictOf(row.summary);
      const warnings = row.summary?.warnings ?? [];
      const diagnosis = [cells.diagnosis, ...warnings.map(({ code }) => `warning: ${code}`)].filter(Boolean).join('; ');
      const short = { ...cells, dkim1: (row.summary && dkim1Outcome(row.summary)) ?? '' };
      const first = line([
        cells.name.padEnd(nameWidth),
        cells.draft.padEnd(WIDTHS.draft),
        paint(word.padEnd(WIDTHS.verdict), tone),
        diagnosis.padEnd(WIDTHS.diagnosis),
        ...later.map((column) => fitted(short[column], WIDTHS[column])),
      ]);
      if (!isNarrow) return first;
      const labelled = (columns: (keyof typeof cells)[]) =>
        columns.flatMap((column) => (cells[column] ? [`${COLUMN_TITLES[column]}: ${cells[column]}`] : [])).join(GAP);
      const details = [labelled(['atFault']), labelled(['from', 'subject']), labelled(['signers', 'dkim1'])].filter(
        Boolean,
      );
      return [
        first,
        ...details.map((text) => `    ${paint(shorten(text, Math.max(terminalWidth - 4, 40)), 'none')}\n`),
        ...warnings.map(({ message }) => `    ${paint(`Warning: ${message}`, 'permerror')}\n`),
      ].join('');
    },
  };
}

/** A header and one row at a time. `names` are those known in advance, which set the first column's width. */
export function tableFormat(
  format: TableFormatName,
  names: readonly string[],
  terminalWidth = process.stdout.columns || Number.POSITIVE_INFINITY,
): TableFormat {
  if (format !== 'text') return EXPORT_FORMATS[format];
  const nameWidth = names.reduce((widest, name) => Math.max(widest, visibleText(name).length), 'FILE'.length);
  return textFormat(nameWidth, terminalWidth);
}
