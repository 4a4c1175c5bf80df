import type { Report } from '../../report/schema.ts';
import { reportToText } from '../../report/text.ts';
import { oneOf, onlyInput, readArguments } from './arguments.ts';
import { CHECK_OPTIONS } from './check-options.ts';
import { checkOne, checkPicked, readSettings } from './checking.ts';
import { statusOf } from './exit-status.ts';
import { isFolder } from './folder.ts';
import { filesNamed, type Task, tasksIn, tasksInAll } from './many/tasks.ts';
import { paint, printJson } from './terminal.ts';

const OPTIONS = { ...CHECK_OPTIONS, format: { type: 'string' } } as const;
const TABLE_FORMATS = ['text', 'csv', 'markdown'] as const;

// A run on one message does not load the code for tables and threads.
const loadVerifyMany = async () => (await import('./many/verify-many.ts')).verifyMany;

function printReport(report: Report, asJson: boolean | undefined): number {
  if (report.refusal) throw new Error(report.refusal.message);
  const columns = Math.max(60, Math.min(process.stdout.columns || 100, 120));
  if (asJson) printJson(report);
  else process.stdout.write(reportToText(report, { paint, columns }));
  return statusOf(report);
}

async function* startingWith(first: Task, rest: AsyncIterable<Task>): AsyncGenerator<Task> {
  yield first;
  yield* rest;
}

export async function verify(args: string[]): Promise<number> {
  const { values, positionals } = readArguments(args, OPTIONS);
  if (values.format !== undefined && values.json) throw new Error('Give either --json or --format.');
  const format = values.json ? 'json' : oneOf('--format', values.format ?? 'text', TABLE_FORMATS);
  const paths = positionals.length > 1 ? positionals : [onlyInput(positionals)];
  const [path = '-'] = paths;
  const isTable = paths.length > 1 || values.format !== undefined || isFolder(path);
  if (!isTable && values.message) return printReport((await checkOne(values, path)).report, values.json);

  const settings = await readSettings(values);
  if (isTable) {
    const files = filesNamed(paths);
    const names = files.map((file) => file.path);
    return (await loadVerifyMany())(tasksInAll(files, settings.options), names, format, settings);
  }
  // One input gives a report or a table, according to what it holds.
  const tasks = tasksIn({ path, mayBeOtherFile: false }, settings.options);
  const first: Task = (await tasks.next()).value;
  const { part, unwrapped, isAlone } = first;
  if (!isAlone || !unwrapped) return (await loadVerifyMany())(startingWith(first, tasks), [], format, settings);
  const { report } = await checkPicked({ part, unwrapped, messageCount: 1, notices: [] }, settings);
  return printReport(report, values.json);
}
