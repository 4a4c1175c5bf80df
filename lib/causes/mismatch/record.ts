// From a proven account to diagnoses, one for each kind of change.
import { joinBytes } from '../../base/octets.ts';
import type { Content } from '../../protocol/dkim2/revisions.ts';
import { CATALOGUE, type DiagnosisCode } from '../catalogue/catalogue.ts';
import type { Diagnosis, Inquiry } from '../diagnosis.ts';
import type { Hypothesis, Target } from '../targets/target.ts';
import { type Change, sentencesOf } from '../undo/change.ts';
import type { Account } from './find-cause.ts';

export const THIS_COPY = 'this copy of the message';

/** A failed check, and who could be to blame for it. */
export interface Failure {
  target: Target;
  /** What fails the check. */
  content: Content;
  /** The same before the body's repair put back Content fields, where it did. */
  asFound?: Content;
  /** "author.example (i=1)". */
  signer: string;
  /** "after author.example (i=1) signed". */
  stretch: string;
  /** The content is the user's copy itself, and not a revision rebuilt from it. */
  isAsReceived: boolean;
}

export const octetsOf = (
  { target, content, asFound = content }: Failure,
  signed: () => Uint8Array[] | null,
): Diagnosis['octets'] => ({
  verifier: () => joinBytes(target.input(asFound) ?? []),
  signer: () => joinBytes(signed() ?? []),
});

/** Several mistakes that give the same octets. The first is told, and the others name it in `sameAs`. */
export function recordMistakes(
  mistakes: readonly Hypothesis[],
  shared: Pick<Diagnosis, 'blame' | 'checks' | 'octets'>,
  say: (condition: string) => string,
  inquiry: Inquiry,
): Diagnosis[] {
  return mistakes.map(({ code, condition }, index) => {
    const sameAs = index ? (mistakes[0]?.code ?? null) : null;
    return inquiry.add({ ...shared, checks: [...shared.checks], code, explanation: say(condition), sameAs });
  });
}

/** `sameAs` names the diagnosis that these changes are another account of. */
export function recordChanges(
  changes: readonly Change[],
  failure: Failure,
  { octets, sameAs }: Pick<Diagnosis, 'octets' | 'sameAs'>,
  inquiry: Inquiry,
): Diagnosis[] {
  const { target, stretch } = failure;
  const codes = [...new Set(changes.map(({ code }) => code))].filter((code) => code !== sameAs);
  const undone = codes.length > 1 ? 'this and the other changes' : 'that';
  const proof = `With ${undone} undone, ${target.success.replace(/^The/, 'the').replace(/ of m=\d+/, '')}.`;
  // Where the end of a paste was guessed, extra lines are the copy's doing before they are a hop's.
  const isEndInDoubt = inquiry.endGuessed && failure.isAsReceived && !sameAs && !codes.includes('body-reencoded');
  return codes.flatMap((code) => {
    const own = changes.filter((change) => change.code === code);
    const sentences = sentencesOf(own);
    const tell = (told: DiagnosisCode, twinOf: DiagnosisCode | null) => {
      // Below the top, a later hop has signed the change, so it cannot be the copy's.
      const isCopy = CATALOGUE[told].by === 'copy' && failure.isAsReceived;
      const explanation = `${sentences.join('. ')} ${isCopy ? 'when this copy was made' : stretch}. ${proof}`;
      const blame = isCopy ? `${THIS_COPY}, made ${stretch}` : stretch;
      const details = { changes: own, isByHop: !isCopy };
      return inquiry.add({ code: told, blame, explanation, checks: [target.id], sameAs: twinOf, octets, ...details });
    };
    if (code !== 'body-appended' || !isEndInDoubt) return tell(code, sameAs);
    return [tell('copy-extra-lines', null), tell(code, 'copy-extra-lines')];
  });
}

/** Records an account, and returns the diagnoses of the changes in its repair. */
export function recordAccount(
  { mistakes, repair, otherwise, proof }: Account,
  failure: Failure,
  inquiry: Inquiry,
): Diagnosis[] {
  const { target, signer } = failure;
  const octets = octetsOf(failure, () => proof.input);
  const [first] = mistakes;
  const also = repair?.changes.length ? ', once the changes on the way are undone' : '';
  // A mistake in writing a digest, or in what the signing function is given, leaves the hashed octets as they are.
  const isInOctets = first && 'input' in first && !('operand' in first);
  const shared = { blame: signer, checks: [target.id], octets: isInOctets ? octets : null };
  recordMistakes(mistakes, shared, (condition) => `${target.success} if ${condition}${also}.`, inquiry);
  if (otherwise && first) recordChanges(otherwise.changes, failure, { octets, sameAs: first.code }, inquiry);
  return repair ? recordChanges(repair.changes, failure, { octets, sameAs: null }, inquiry) : [];
}
