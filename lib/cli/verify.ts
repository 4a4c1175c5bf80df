import { errorText } from '../base/words.ts';
import { splitMessages } from '../mail/intake/intake.ts';
import type { Report } from '../report/schema.ts';
import { reportToText } from '../report/text.ts';
import { onlyInput, readArguments } from './arguments.ts';
import { CHECK_OPTIONS, type CheckValues, checkOne, openChecker, readSubject, type Subject } from './checking.ts';
import { printTable } from './table.ts';
import { paint, printJson, warn } from './terminal.ts';

const statusOf = ({ result, refusal }: Report): number =>
  refusal ? 2 : Number(result !== 'pass' && result !== 'localpass');

function messagesIn(subject: Subject, values: CheckValues): Subject[] {
  const messages = values.message ? [subject.input] : splitMessages(subject.input);
  return messages.length > 1
    ? messages.map((input, index) => ({ ...subject, input, name: `${subject.name}#${index + 1}` }))
    : [subject];
}

/** Files are read one at a time, so that a large run holds only one in memory. */
async function verifySeveral(values: CheckValues, sources: readonly (string | Subject)[]): Promise<number> {
  const check = await openChecker(values);
  const reports: ({ file: string } & Report)[] = [];
  const progress = (text: string) => process.stderr.isTTY && process.stderr.write(`\r\x1b[K${text}`);
  let status = 0;
  for (const [index, source] of sources.entries()) {
    progress(`Checking ${index + 1} of ${sources.length}`);
    try {
      for (const subject of typeof source === 'string' ? messagesIn(await readSubject(source), values) : [source]) {
        const { report } = await check(subject);
        reports.push({ file: subject.name, ...report });
        status = Math.max(status, statusOf(report));
      }
    } catch (error) {
      progress('');
      warn(errorText(error));
      status = 2;
    }
  }
  progress('');
  if (values.json) printJson(reports);
  else printTable(reports);
  return status;
}

export async function verify(args: string[]): Promise<number> {
  const { values, positionals } = readArguments(args, CHECK_OPTIONS);
  if (positionals.length > 1) return verifySeveral(values, positionals);
  const subject = await readSubject(onlyInput(positionals));
  const messages = messagesIn(subject, values);
  if (messages.length > 1) return verifySeveral(values, messages);

  const { report } = await checkOne(values, subject);
  if (values.json) printJson(report);
  else
    process.stdout.write(
      reportToText(report, { paint, columns: Math.max(60, Math.min(process.stdout.columns || 100, 120)) }),
    );
  return statusOf(report);
}
