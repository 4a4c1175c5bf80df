// Prints outcomes as a table or as one JSON list, and keeps the exit status.
import { count } from '../../../base/words.ts';
import type { TableFormat } from '../../../report/table/export.ts';
import { type TableFormatName, tableFormat } from '../table.ts';
import type { Row, TaskOutcome } from './check-task.ts';
import { Output } from './output.ts';
import type { Task } from './tasks.ts';

export type RowsFormat = TableFormatName | 'json';

export class Printer {
  private readonly output = new Output();
  private table: TableFormat | undefined;
  private status = 0;
  private rowCount = 0;
  private passedOver = 0;

  /** `names` are those known before any file is read. */
  constructor(
    private readonly format: RowsFormat,
    private readonly names: readonly string[],
  ) {}

  async print(outcome: TaskOutcome, task?: Task): Promise<void> {
    if ('error' in outcome) {
      this.status = 2;
      return this.output.warn(outcome.error);
    }
    if (!outcome.rows.length) this.passedOver++;
    for (const row of outcome.rows) {
      const text = this.rowToText(row, task?.longestName ?? '');
      this.rowCount++;
      this.status = Math.max(this.status, row.status);
      await this.output.write(text, this.progress(task?.shareRead));
    }
  }

  /** Returns the exit status. */
  end(): number {
    if (!this.rowCount && !this.status) throw new Error('No file in the folder is a message.');
    const lastOfList = this.rowCount ? '\n]\n' : '[]\n';
    this.output.finishWith(this.format === 'json' ? lastOfList : this.header(''));
    if (this.passedOver)
      this.output.warn(`Passed over ${count(this.passedOver, 'file that is', 'files that are')} not mail.`);
    return this.status;
  }

  private progress(shareRead: number | null | undefined): string {
    if (!process.stderr.isTTY) return '';
    const share = typeof shareRead === 'number' ? ` (${Math.floor(shareRead * 100)}%)` : '';
    return `Checked ${count(this.rowCount, 'message')}${share}`;
  }

  /** The table's header, returned only once. It is made with the first row, when the width of the names is known. */
  private header(longestName: string): string {
    if (this.table || this.format === 'json') return '';
    this.table = tableFormat(this.format, [...this.names, longestName]);
    return this.table.header();
  }

  private rowToText({ name, content }: Row, longestName: string): string {
    if (typeof content === 'string') return `${this.rowCount ? ',' : '['}\n  ${content.replaceAll('\n', '\n  ')}`;
    return this.header(longestName) + this.table?.row({ name, summary: content });
  }
}
