import { listed } from '../base/words.ts';
import { checkName } from '../report/names.ts';
import { onlyInput, readArguments } from './arguments.ts';
import { CHECK_OPTIONS, checkOne, readSubject } from './checking.ts';
import { warn } from './terminal.ts';

/** Prints the message with every proven change undone. Exits 0 only when every failed hash and signature is explained. */
export async function recover(args: string[]): Promise<number> {
  const { values, positionals } = readArguments(args, CHECK_OPTIONS);
  const { evidence, report } = await checkOne(values, await readSubject(onlyInput(positionals)));
  if (!evidence) throw new Error('The input is only a recipe, without a message to recover.');
  process.stdout.write(evidence.recovered ?? evidence.delivery.message.bytes);
  for (const { headline } of report.unsignedChanges) warn(headline);
  if (!report.unexplained) return 0;
  warn(`Nothing explains the ${listed(report.unexplained.checks.map(checkName))}.`);
  return 1;
}
