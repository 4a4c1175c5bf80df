// The entry to the search. It explains DKIM2 hashes first, then DKIM2 signatures, then DKIM1 signatures.
import { sameBytes } from '../base/octets.ts';
import type { Message } from '../mail/message.ts';
import type { DiagnosisCode } from './catalogue/catalogue.ts';
import { type CheckedMessage, dkim1Id, passingChecks } from './checked.ts';
import { checksOfFailure, DiagnosisRun } from './diagnosis.ts';
import { diagnoseDkim1 } from './dkim1/signature.ts';
import { knownVersions } from './dkim1/versions.ts';
import { diagnoseHashes } from './dkim2/revisions.ts';
import { diagnoseSignature } from './dkim2/signature.ts';
import { contentToBytes, recoveredMessage } from './recovered.ts';
import type { SearchBudget } from './search/budget.ts';
import { type EarlierFile, earlierFiles } from './undo/whole-file.ts';

export interface DiagnoseOptions {
  budget: SearchBudget;
  sent: Message | null;
  /** Checks other octets as the same delivery. */
  recheck(bytes: Uint8Array): Promise<CheckedMessage>;
}

export interface DiagnosisResult {
  /** The message that the diagnoses are about: the given one, or that with damage to the whole file undone. */
  checked: CheckedMessage;
  run: DiagnosisRun;
  /** The message with every proven change undone. Null when nothing could be undone. */
  recovered: Uint8Array | null;
}

interface CheckedFile {
  file: EarlierFile;
  checked: CheckedMessage;
}

async function diagnoseAsRead(checked: CheckedMessage, { budget, sent }: DiagnoseOptions): Promise<DiagnosisResult> {
  const { verification, delivery } = checked;
  const { keys } = delivery;
  const run = new DiagnosisRun(budget, sent);
  const versions = knownVersions(checked, await diagnoseHashes(verification, run));
  for (const check of verification.signatures) await diagnoseSignature(check, checked, run);
  // Newest first, so that each signature starts with the changes proven for the newer ones already undone.
  for (const [index, check] of checked.dkim1.entries())
    await diagnoseDkim1({ check, id: dkim1Id(index), index, versions, keys }, run);
  return { checked, run, recovered: await recoveredMessage(versions, checked) };
}

/** Diagnoses the file as it was before some damage to all of it, and lists that damage as the first cause. */
async function diagnoseEarlierFile(
  { file, checked }: CheckedFile,
  original: CheckedMessage,
  options: DiagnoseOptions,
): Promise<DiagnosisResult> {
  const result = await diagnoseAsRead(checked, options);
  const { code, sentence } = file;
  const passing = passingChecks(original);
  const newlyPassing = passingChecks(checked).filter((check) => !passing.includes(check));
  const { failures } = result.run;
  const checks = [...new Set(newlyPassing.length ? newlyPassing : failures.flatMap(checksOfFailure))];
  const octets = { verifier: () => original.delivery.message.bytes, signer: () => file.bytes };
  const changes = [{ code, explanation: file.proof, checks, sameAs: null, octets, changes: [{ code, sentence }] }];
  failures.unshift({ place: { kind: 'file' }, checks, mistakes: [], changes, recipe: null });
  return { ...result, recovered: result.recovered ?? contentToBytes(checked.delivery.received) };
}

const hasFinding = ({ run }: DiagnosisResult, wanted: DiagnosisCode): boolean =>
  run.failures.some(({ mistakes, changes }) => [...mistakes, ...changes].some(({ code }) => code === wanted));

/** Lower is better. */
function unexplainedScore(result: DiagnosisResult): number {
  // A signer who encodes twice gives the same header as a transcoded copy. The signer is rarer, so it loses a tie.
  const tieBreak = hasFinding(result, 'header-double-encoded') ? 0.5 : 0;
  return result.run.unexplained.length + tieBreak;
}

/** A hop that converts text gives the same octets as an editor that saves it. Only the hop changes the charset label. */
async function diagnoseProvenFile(
  earlier: CheckedFile,
  original: CheckedMessage,
  options: DiagnoseOptions,
): Promise<DiagnosisResult> {
  const asEarlier = await diagnoseEarlierFile(earlier, original, options);
  const isRelabelled = hasFinding(asEarlier, 'header-mime-rewritten');
  if (earlier.file.code !== 'copy-transcoded' || !isRelabelled) return asEarlier;
  const asGiven = await diagnoseAsRead(original, options);
  return unexplainedScore(asGiven) ? asEarlier : asGiven;
}

const hasNoFailure = ({ verification, dkim1 }: CheckedMessage): boolean =>
  ['pass', 'none'].includes(verification.result) && dkim1.every(({ result }) => result === 'pass');

/** Looks for the cause of every failed hash, signature and recipe. It never changes a verdict. */
export async function diagnose(checked: CheckedMessage, options: DiagnoseOptions): Promise<DiagnosisResult> {
  const { message } = checked.delivery;
  const passing = passingChecks(checked);
  let likeliest: CheckedFile | undefined;
  for (const file of hasNoFailure(checked) ? [] : earlierFiles(message)) {
    if (sameBytes(file.bytes, message.bytes)) continue;
    if (!(await options.budget.trySpend(2 * message.bytes.length))) continue;
    const earlier = { file, checked: await options.recheck(file.bytes) };
    const nowPassing = passingChecks(earlier.checked);
    // If it breaks a check that passed, the file was never in this form.
    if (!passing.every((check) => nowPassing.includes(check))) continue;
    if (nowPassing.length > passing.length) return diagnoseProvenFile(earlier, checked, options);
    if (file.isLikely) likeliest ??= earlier;
  }
  const asGiven = await diagnoseAsRead(checked, options);
  if (!likeliest || !unexplainedScore(asGiven)) return asGiven;
  // The file may have been damaged as well as changed in transit, so that undoing the damage alone fixes no check.
  const asEarlier = await diagnoseEarlierFile(likeliest, checked, options);
  return unexplainedScore(asEarlier) < unexplainedScore(asGiven) ? asEarlier : asGiven;
}
