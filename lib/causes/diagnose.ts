import { sameBytes } from '../base/octets.ts';
import type { Message } from '../mail/message.ts';
import { STANDARD_SIGNING_FORM } from '../protocol/dkim2/signing-input.ts';
import { CATALOGUE } from './catalogue/catalogue.ts';
import { type Checked, checksThat, dkim1Id } from './checked.ts';
import { Inquiry } from './diagnosis.ts';
import { diagnoseDkim1 } from './dkim1/signature.ts';
import { knownStates } from './dkim1/versions.ts';
import { diagnoseHashes } from './dkim2/revisions.ts';
import { diagnoseSignature } from './dkim2/signature.ts';
import { THIS_COPY } from './mismatch/record.ts';
import { contentToBytes, recoveredMessage } from './recovered.ts';
import type { SearchBudget } from './search/budget.ts';
import { otherReadings, type Reading } from './undo/whole-file.ts';

export interface DiagnoseOptions {
  budget: SearchBudget;
  sent: Message | null;
  endGuessed: boolean;
  /** Checks other octets as the same delivery. */
  recheck(bytes: Uint8Array): Promise<Checked>;
}

export interface Outcome {
  /** The reading of the file that the diagnoses are about. */
  checked: Checked;
  inquiry: Inquiry;
  /** The message with every proven change undone. Null when nothing could be undone. */
  recovered: Uint8Array | null;
}

async function diagnoseAsRead(checked: Checked, { budget, sent, endGuessed }: DiagnoseOptions): Promise<Outcome> {
  const { verification, delivery } = checked;
  const { keys } = delivery;
  const inquiry = new Inquiry(budget, sent, endGuessed);
  const signingForm = verification.rules.signingForms[0]?.form ?? STANDARD_SIGNING_FORM;
  for (const check of verification.signatures) await diagnoseSignature(check, signingForm, keys, inquiry);
  const states = knownStates(checked, await diagnoseHashes(verification, inquiry));
  // From the top, so that each signature starts from what the later ones have proved.
  for (const [index, check] of checked.dkim1.entries())
    await diagnoseDkim1({ check, id: dkim1Id(index), states, keys }, inquiry);
  return { checked, inquiry, recovered: await recoveredMessage(states, checked) };
}

/** Diagnoses the file under another reading, and puts that reading first among the causes. */
async function diagnoseReread(
  reading: Reading,
  original: Checked,
  reread: Checked,
  options: DiagnoseOptions,
): Promise<Outcome> {
  const outcome = await diagnoseAsRead(reread, options);
  const { code, sentence } = reading;
  const passing = checksThat(original, 'pass');
  const mended = checksThat(reread, 'pass').filter((check) => !passing.includes(check));
  const checks = mended.length ? mended : outcome.inquiry.diagnoses.flatMap((diagnosis) => diagnosis.checks);
  const isCopy = CATALOGUE[code].by === 'copy';
  const author = reread.verification.chain.signatures[0] ?? reread.dkim1.at(-1)?.signature;
  const stretch = `after ${author?.domain ?? 'it was'} signed`;
  outcome.inquiry.diagnoses.unshift({
    code,
    blame: isCopy ? THIS_COPY : stretch,
    explanation: isCopy
      ? `${sentence}. Read back, it is what was signed.`
      : `${sentence} ${stretch}. With the words decoded, the field is what was signed.`,
    checks: [...new Set(checks)],
    sameAs: null,
    octets: { verifier: () => original.delivery.message.bytes, signer: () => reading.bytes },
    changes: [{ code, sentence }],
  });
  return { ...outcome, recovered: outcome.recovered ?? contentToBytes(reread.delivery.received) };
}

/** How far an outcome falls short. A signer who encodes twice gives the same header as a transcoded copy, and is rarer. */
const shortfall = ({ inquiry }: Outcome): number =>
  inquiry.unexplained.length + (inquiry.diagnoses.some(({ code }) => code === 'header-double-encoded') ? 0.5 : 0);

/** Looks for the cause of every failed hash, signature and recipe. It never changes a verdict. */
export async function diagnose(checked: Checked, options: DiagnoseOptions): Promise<Outcome> {
  const { message } = checked.delivery;
  const passing = checksThat(checked, 'pass');
  const isSound =
    ['pass', 'none'].includes(checked.verification.result) && checked.dkim1.every(({ result }) => result === 'pass');
  const likely: { reading: Reading; reread: Checked }[] = [];
  for (const reading of isSound ? [] : otherReadings(message)) {
    if (sameBytes(reading.bytes, message.bytes) || !(await options.budget.afford(2 * message.bytes.length))) continue;
    const reread = await options.recheck(reading.bytes);
    const nowPassing = checksThat(reread, 'pass');
    // A reading that breaks a check which holds is not how the file was.
    if (!passing.every((check) => nowPassing.includes(check))) continue;
    if (nowPassing.length > passing.length) return diagnoseReread(reading, checked, reread, options);
    if (reading.isLikely) likely.push({ reading, reread });
  }
  const asItIs = await diagnoseAsRead(checked, options);
  const [other] = likely;
  if (!other || !shortfall(asItIs)) return asItIs;
  const reread = await diagnoseReread(other.reading, checked, other.reread, options);
  return shortfall(reread) < shortfall(asItIs) ? reread : asItIs;
}
