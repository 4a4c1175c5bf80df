import { visibleText } from '../base/visible.ts';
import type { Report } from '../report/schema.ts';
import { summarize } from '../report/summary.ts';
import { paint } from './terminal.ts';

export function printTable(reports: readonly ({ file: string } & Report)[]): void {
  const rows = reports.map((report) => ({ file: visibleText(report.file), ...summarize(report) }));
  const width = rows.reduce((widest, { file }) => Math.max(widest, file.length), 4);
  const line = (file: string, draft: string, verdict: string, diagnosis: string) =>
    process.stdout.write(`${`${file.padEnd(width)}  ${draft.padEnd(12)}  ${verdict}  ${diagnosis}`.trimEnd()}\n`);
  line('FILE', 'DRAFT', 'VERDICT'.padEnd(10), 'DIAGNOSIS');
  for (const { file, draft, result, diagnosis } of rows) line(file, draft, paint(result.padEnd(10), result), diagnosis);
}
