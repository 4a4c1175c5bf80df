// Turns a proven cause into diagnoses, one for each kind of mistake or change.
import { joinBytes } from '../../base/octets.ts';
import type { Content } from '../../protocol/dkim2/revisions.ts';
import { CATALOGUE, type DiagnosisCode } from '../catalogue/catalogue.ts';
import type { Diagnosis, DiagnosisRun } from '../diagnosis.ts';
import type { Hypothesis, Target } from '../targets/target.ts';
import { type Change, sentencesOf } from '../undo/change.ts';
import { isLikelyFromCopying } from './extra-lines.ts';
import type { Cause } from './find-cause.ts';

export const THIS_COPY = 'this copy of the message';

/** A failed check, and who could be to blame for it. */
export interface FailedCheck {
  target: Target;
  /** What fails the check. */
  content: Content;
  /** The content before the body's repair changed its Content fields. */
  asFound?: Content;
  /** "author.example (i=1)". */
  signer: string;
  /** "after author.example (i=1) signed". */
  period: string;
  /** The content is the user's copy itself, and not a revision rebuilt from it. */
  isAsReceived: boolean;
}

export const octetsOf = (
  { target, content, asFound = content }: FailedCheck,
  signed: () => Uint8Array[] | null,
): Diagnosis['octets'] => ({
  verifier: () => joinBytes(target.input(asFound) ?? []),
  signer: () => joinBytes(signed() ?? []),
});

/** Records mistakes that give the same octets. The first is the main one, and the others name it in `sameAs`. */
export function recordMistakes(
  mistakes: readonly Hypothesis[],
  shared: Pick<Diagnosis, 'blame' | 'checks' | 'octets'>,
  explain: (condition: string) => string,
  run: DiagnosisRun,
): Diagnosis[] {
  return mistakes.map(({ code, condition }, index) => {
    const sameAs = index ? (mistakes[0]?.code ?? null) : null;
    return run.add({ ...shared, checks: [...shared.checks], code, explanation: explain(condition), sameAs });
  });
}

/** Records one diagnosis for each kind of change. `sameAs` names the diagnosis that they are an alternative to. */
export function recordChanges(
  changes: readonly Change[],
  failure: FailedCheck,
  { octets, sameAs }: Pick<Diagnosis, 'octets' | 'sameAs'>,
  run: DiagnosisRun,
): Diagnosis[] {
  const { target, period, isAsReceived } = failure;
  const codes = [...new Set(changes.map(({ code }) => code))].filter((code) => code !== sameAs);
  const success = target.success.replace(/^The/, 'the').replace(/ of m=\d+/, '');
  const proof = `With ${codes.length > 1 ? 'this and the other changes' : 'that'} undone, ${success}.`;
  const record = (code: DiagnosisCode, ofOneKind: Change[], alternativeTo: DiagnosisCode | null): Diagnosis => {
    // In an older revision, a later hop has signed the change, so the user's copy cannot be at fault.
    const isCopy = CATALOGUE[code].by === 'copy' && isAsReceived;
    return run.add({
      code,
      blame: isCopy ? `${THIS_COPY}, made ${period}` : period,
      explanation: `${sentencesOf(ofOneKind).join('. ')} ${isCopy ? 'when this copy was made' : period}. ${proof}`,
      checks: [target.id],
      sameAs: alternativeTo,
      octets,
      changes: ofOneKind,
      isByHop: !isCopy,
    });
  };
  const mayBeFromCopying = isAsReceived && !sameAs && !codes.includes('body-reencoded');
  return codes.flatMap((code) => {
    const ofOneKind = changes.filter((change) => change.code === code);
    const isFromCopying =
      code === 'body-appended' && mayBeFromCopying && isLikelyFromCopying(ofOneKind, run.messageEnd);
    if (!isFromCopying) return record(code, ofOneKind, sameAs);
    return [record('copy-extra-lines', ofOneKind, null), record(code, ofOneKind, 'copy-extra-lines')];
  });
}

/** Records a cause, and returns the diagnoses of the changes in its repair. */
export function recordCause(
  { mistakes, repair, alternative, proof }: Cause,
  failure: FailedCheck,
  run: DiagnosisRun,
): Diagnosis[] {
  const { target, signer } = failure;
  const octets = octetsOf(failure, () => proof.input);
  const [first] = mistakes;
  const also = repair?.changes.length ? ', once the changes on the way are undone' : '';
  // A mistake in writing a digest, or in what the signing function is given, leaves the hashed octets as they are.
  const isInOctets = first && 'input' in first && !('operand' in first);
  const shared = { blame: signer, checks: [target.id], octets: isInOctets ? octets : null };
  recordMistakes(mistakes, shared, (condition) => `${target.success} if ${condition}${also}.`, run);
  if (alternative && first) recordChanges(alternative.changes, failure, { octets, sameAs: first.code }, run);
  return repair ? recordChanges(repair.changes, failure, { octets, sameAs: null }, run) : [];
}
