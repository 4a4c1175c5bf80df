import { listed } from '../../base/words.ts';
import { checkName } from '../../report/check-names.ts';
import { onlyInput, readArguments } from './arguments.ts';
import { CHECK_OPTIONS } from './check-options.ts';
import { checkOne } from './checking.ts';
import { warn } from './terminal.ts';

/** Prints the message with every proven change undone. Exits 0 only when every failed hash and signature is explained. */
export async function recover(args: string[]): Promise<number> {
  const { values, positionals } = readArguments(args, CHECK_OPTIONS);
  const { evidence, report } = await checkOne(values, onlyInput(positionals));
  if (!evidence) throw new Error('The input is only a recipe, without a message to recover.');
  process.stdout.write(evidence.recovered ?? evidence.delivery.message.bytes);
  for (const { headline } of report.unsignedChanges) warn(headline);
  // The headlines cover only changes in transit. Add the other causes: a signer's mistake, a key, or damage in copying.
  for (const { title, code, sameAs, unsignedChange } of report.diagnoses) {
    if (!sameAs && unsignedChange === null) warn(`${title} (${code}).`);
  }
  if (!evidence.recovered) warn('No change was undone, so the message is printed as it came.');
  if (!report.unexplained) return 0;
  warn(`Nothing explains the ${listed(report.unexplained.checks.map(checkName))}.`);
  if (report.unexplained.sentCopyWouldHelp) warn('The sender’s copy may show what was lost: give it with --sent FILE.');
  return 1;
}
