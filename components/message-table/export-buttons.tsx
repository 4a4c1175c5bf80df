'use client';
import { Download } from 'lucide-react';
import { useState } from 'react';
import { errorText } from '@/lib/base/words';
import type { TableRow } from '@/lib/report/table/columns';
import type { ExportFormat } from '@/lib/report/table/export';
import { download } from '../ui/browser';

const FILES = [
  // Without the byte order mark, Excel reads UTF-8 as the system's old charset.
  { format: 'csv', label: 'CSV', name: 'messages.csv', start: '\ufeff' },
  { format: 'markdown', label: 'Markdown', name: 'messages.md', start: '' },
] as const;
const ROWS_AT_ONCE = 500;

async function tableToText(format: ExportFormat, rows: readonly TableRow[], nameTitle: string): Promise<string> {
  const table = (await import('@/lib/report/table/export')).EXPORT_FORMATS[format];
  const lines = [table.header(nameTitle)];
  for (const row of rows) {
    lines.push(table.row(row));
    // Lets the page answer input during a large export.
    if (lines.length % ROWS_AT_ONCE === 0) await new Promise((resolve) => setTimeout(resolve));
  }
  return lines.join('');
}

/** Saves the rows as they are filtered and sorted. */
export function ExportButtons({ rows, nameTitle }: { rows: readonly TableRow[]; nameTitle: string }) {
  const [failure, setFailure] = useState('');
  async function save({ format, name, start }: (typeof FILES)[number]) {
    try {
      download(name, start + (await tableToText(format, rows, nameTitle)));
      setFailure('');
    } catch (error) {
      setFailure(`Could not export: ${errorText(error)}`);
    }
  }
  return (
    <div className="ml-auto flex items-center gap-2">
      {failure && (
        <span role="alert" className="text-fail text-xs">
          {failure}
        </span>
      )}
      {FILES.map((file) => (
        <button
          key={file.format}
          type="button"
          aria-label={`Export ${file.label}`}
          className="button button-small"
          onClick={() => save(file)}
        >
          <Download size={14} aria-hidden />
          {file.label}
        </button>
      ))}
    </div>
  );
}
