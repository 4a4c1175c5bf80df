import { findMessages, type Picked } from '../analysis/read-input.ts';
import { count, errorText } from '../base/words.ts';
import { isNamedAsMail } from '../intake/folders.ts';
import { wholeInput } from '../intake/history.ts';
import type { Report } from '../report/schema.ts';
import { reportToText } from '../report/text.ts';
import { oneOf, onlyInput, readArguments } from './arguments.ts';
import { CHECK_OPTIONS } from './check-options.ts';
import { type CliInput, checkOne, checkPicked, readSettings, readSubject, type Settings } from './checking.ts';
import { filesIn, isFolder } from './folder.ts';
import { printTable, TABLE_FORMATS } from './table.ts';
import { paint, printJson, warn } from './terminal.ts';

const OPTIONS = { ...CHECK_OPTIONS, format: { type: 'string' } } as const;

type Row = { file: string } & Report;

function statusOf({ result, refusal }: Report): number {
  if (refusal) return 2;
  return result === 'pass' || result === 'localpass' ? 0 : 1;
}

async function messagesIn({ name, input }: CliInput, { options }: Settings): Promise<Picked[]> {
  const all = await findMessages({ ...wholeInput(input), name }, options);
  const { messageIndex } = options;
  const wanted = messageIndex === undefined ? all : all.slice(messageIndex, messageIndex + 1);
  if (!wanted.length)
    throw new Error(`There is no message ${(messageIndex ?? 0) + 1}: ${name} holds ${count(all.length, 'message')}.`);
  return wanted.map((message) => ({ ...message, messageCount: 1, notices: [] }));
}

/** Files are read one at a time, so that a large run holds only one in memory. */
async function checkFiles(paths: readonly string[], settings: Settings): Promise<{ rows: Row[]; failed: boolean }> {
  const files = paths.flatMap((path) =>
    isFolder(path) ? filesIn(path).map((file) => ({ file, inFolder: true })) : { file: path, inFolder: false },
  );
  const progress = (text: string) => process.stderr.isTTY && process.stderr.write(`\r\x1b[K${text}`);
  const rows: Row[] = [];
  let [failed, passedOver] = [false, 0];
  for (const [index, { file, inFolder }] of files.entries()) {
    progress(`Checking ${index + 1} of ${files.length}`);
    try {
      for (const message of await messagesIn(await readSubject(file), settings)) {
        if (inFolder && message.unwrapped.kind === 'refused' && !isNamedAsMail(file)) passedOver++;
        else rows.push({ file: message.part.name, ...(await checkPicked(message, settings)).report });
      }
    } catch (error) {
      progress('');
      warn(errorText(error));
      failed = true;
    }
  }
  progress('');
  if (!rows.length && !failed) throw new Error('No file in the folder is a message.');
  if (passedOver) warn(`Passed over ${count(passedOver, 'file that is', 'files that are')} not mail.`);
  return { rows, failed };
}

function printReport(report: Report, asJson: boolean | undefined): number {
  if (report.refusal) throw new Error(report.refusal.message);
  const columns = Math.max(60, Math.min(process.stdout.columns || 100, 120));
  if (asJson) printJson(report);
  else process.stdout.write(reportToText(report, { paint, columns }));
  return statusOf(report);
}

export async function verify(args: string[]): Promise<number> {
  const { values, positionals } = readArguments(args, OPTIONS);
  const format = values.format === undefined ? undefined : oneOf('--format', values.format, TABLE_FORMATS);
  if (format && values.json) throw new Error('Give either --json or --format.');
  const printRows = (rows: Row[]): number => {
    if (values.json) printJson(rows);
    else printTable(rows, format);
    return rows.reduce((worst, row) => Math.max(worst, statusOf(row)), 0);
  };

  const paths = positionals.length > 1 ? positionals : [onlyInput(positionals)];
  const [path = '-'] = paths;
  if (paths.length > 1 || format || isFolder(path)) {
    const { rows, failed } = await checkFiles(paths, await readSettings(values));
    return Math.max(printRows(rows), failed ? 2 : 0);
  }
  const input = await readSubject(path);
  if (values.message) return printReport((await checkOne(values, input)).report, values.json);
  const settings = await readSettings(values);
  const rows: Row[] = [];
  for (const message of await messagesIn(input, settings))
    rows.push({ file: message.part.name, ...(await checkPicked(message, settings)).report });
  const [{ file: _file, ...report }] = rows as [Row];
  return rows.length > 1 ? printRows(rows) : printReport(report, values.json);
}
