import { listed } from '../../base/words.ts';
import { proveSigned, recoveredBytes } from '../../pipeline/proof/proof.ts';
import { checkName } from '../../report/check-names.ts';
import { verdictLine, verdictPartsOf } from '../../report/verdict-line.ts';
import { onlyInput, readArguments } from './arguments.ts';
import { CHECK_OPTIONS } from './check-options.ts';
import { checkOne } from './checking.ts';
import { warn } from './terminal.ts';

/** Prints the message with every proven change undone. Exits 0 only when that is the message as it was signed. */
export async function recover(args: string[]): Promise<number> {
  const { values, positionals } = readArguments(args, CHECK_OPTIONS);
  const { evidence, report } = await checkOne(values, onlyInput(positionals));
  if (!evidence) throw new Error('The input is only a recipe, without a message to recover.');
  const bytes = recoveredBytes(evidence);
  const proof = await proveSigned(bytes, evidence);
  process.stdout.write(bytes);

  warn(`As received: ${verdictLine(report)}`);
  for (const { code, message } of verdictPartsOf(report).warnings) warn(`Warning: ${message} (${code})`);
  for (const { headline } of report.unsignedChanges) warn(headline);
  // The headlines cover only changes in transit. Add the other causes: a signer's mistake, a key, or damage in copying.
  for (const { title, code, sameAs, unsignedChange } of report.diagnoses) {
    if (!sameAs && unsignedChange === null) warn(`${title} (${code}).`);
  }
  const { unexplained } = report;
  if (unexplained) warn(`Nothing explains the ${listed(unexplained.checks.map(checkName))}.`);
  if (unexplained?.sentCopyWouldHelp) warn('The sender’s copy may show what was lost: give it with --sent FILE.');

  const isAsSigned = proof.signers.length > 0 && !unexplained;
  const undone = evidence.recovered ? 'with the proven changes undone' : 'as it came, with no change undone';
  warn(`Printed: the message ${isAsSigned ? 'as it was signed' : undone}. ${proof.text}`);
  return isAsSigned ? 0 : 1;
}
