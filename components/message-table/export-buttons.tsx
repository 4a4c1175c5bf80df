'use client';
import { Download } from 'lucide-react';
import { useState } from 'react';
import { clockSeconds } from '@/lib/base/clock';
import { datedFileName } from '@/lib/base/file-name';
import { errorText } from '@/lib/base/words';
import type { TableRow } from '@/lib/report/table/columns';
import type { ExportFormat, TableHeader } from '@/lib/report/table/export';
import { partialNote } from '@/lib/report/table/progress';
import { download } from '../ui/browser';

const FILES = [
  // Without the byte order mark, Excel reads UTF-8 as the system's old charset.
  { format: 'csv', label: 'CSV', extension: '.csv', start: '\ufeff' },
  { format: 'markdown', label: 'Markdown', extension: '.md', start: '' },
] as const;
const ROWS_AT_ONCE = 500;

async function tableToText(format: ExportFormat, rows: readonly TableRow[], header: TableHeader): Promise<string> {
  const table = (await import('@/lib/report/table/export')).EXPORT_FORMATS[format];
  const lines = [table.header(header)];
  for (const row of rows) {
    lines.push(table.row(row));
    // Lets the page answer input during a large export.
    if (lines.length % ROWS_AT_ONCE === 0) await new Promise((resolve) => setTimeout(resolve));
  }
  return lines.join('');
}

interface Props {
  shown: readonly TableRow[];
  all: readonly TableRow[];
  ofArrivals: boolean;
}

/** Saves the rows as they are filtered and sorted. */
export function ExportButtons({ shown, all, ofArrivals }: Props) {
  const [remark, setRemark] = useState<string | null>(null);
  async function save({ format, extension, start }: (typeof FILES)[number]) {
    const note = partialNote(all);
    const name = datedFileName(ofArrivals ? 'inbox' : 'messages', clockSeconds(), extension, note ? 'partial' : '');
    try {
      download(name, start + (await tableToText(format, shown, { ofArrivals, note })));
      setRemark(note);
    } catch (error) {
      setRemark(`Could not export: ${errorText(error)}`);
    }
  }
  return (
    <div className="ml-auto flex items-center gap-2">
      {remark && (
        <span role="alert" className="text-warn text-xs">
          {remark}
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
