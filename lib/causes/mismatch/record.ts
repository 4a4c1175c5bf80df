// Turns a proven cause into findings, one for each wrong choice and each kind of change.
import { bytesToOctets, firstDifference, joinBytes } from '../../base/octets.ts';
import { visibleOctets } from '../../base/visible.ts';
import { count, withCommas } from '../../base/words.ts';
import type { Content } from '../../protocol/dkim2/revisions.ts';
import type { DiagnosisRun, Failure, Finding, Place } from '../diagnosis.ts';
import type { Hypothesis, WrongChoice } from '../forms/axes.ts';
import { type Proof, rarityOf } from '../search/search.ts';
import type { Target } from '../targets/target.ts';
import type { Cause } from './find-cause.ts';
import type { Undone } from './find-changes.ts';

const OCTETS_BEFORE = 12;
const OCTETS_AFTER = 20;
/** Above this size, the first difference is left to the view of the octets. */
const LARGEST_QUOTED = 1024 * 1024;

/** Quotes both inputs where they first differ. */
function differenceSentence(right: Uint8Array, signed: Uint8Array): string {
  const at = firstDifference(right, signed);
  if (at < 0) return '';
  const quote = (input: Uint8Array) => {
    const shown = visibleOctets(bytesToOctets(input.subarray(Math.max(0, at - OCTETS_BEFORE), at + OCTETS_AFTER)));
    return shown ? `“${shown}”` : 'nothing';
  };
  return ` Around octet ${withCommas(at + 1)}, the signer has ${quote(signed)} in place of ${quote(right)}.`;
}

/** One finding for each wrong choice of a proof. `content` is what the proof was made on, and `also` ends the claim. */
export function mistakeFindings(
  target: Target,
  content: Content,
  { proof, equivalents }: { proof: Proof; equivalents: readonly WrongChoice[] },
  also = '',
): Finding[] {
  const choices = proof.form?.choices ?? [];
  const all = [...choices, ...(proof.miswritten ? [proof.miswritten] : [])];
  const others = all.length > 1 ? `, together with ${count(all.length - 1, 'other mistake')}` : '';
  const signer = () => joinBytes(proof.input);
  const finding = (mistake: Hypothesis, explained: Hypothesis, sameAs: Finding['sameAs']): Finding => {
    const verifier = () => joinBytes((proof.form?.without(explained) ?? target).input(content) ?? []);
    // A mistake in writing a digest, or in what the signing function is given, leaves the hashed octets as they are.
    const difference = signer().length > LARGEST_QUOTED ? null : differenceSentence(verifier(), signer());
    const explanation = `${target.success} if ${mistake.condition}${others}${also}.${difference ?? ''}`;
    const octets = difference === '' ? null : { verifier, signer };
    return { code: mistake.code, explanation, checks: [target.id], sameAs, octets };
  };
  const [first] = all;
  return [
    ...all.map((mistake) => finding(mistake, mistake, null)),
    ...(first ? equivalents.map((mistake) => finding(mistake, first, first.code)) : []),
  ];
}

/** One finding for each kind of change. `found` is the content that has the changes. */
function changeFindings(target: Target, found: Content, { changes, proof }: Undone): Finding[] {
  const codes = [...new Set(changes.map(({ code }) => code))];
  const success = target.success.replace(/^The/, 'the').replace(/ of m=\d+/, '');
  const octets = { verifier: () => joinBytes(target.input(found) ?? []), signer: () => joinBytes(proof.input) };
  return codes.map((code) => ({
    code,
    explanation: `With ${codes.length > 1 ? 'this and the other changes' : 'that'} undone, ${success}.`,
    checks: [target.id],
    sameAs: null,
    octets,
    changes: changes.filter((change) => change.code === code),
  }));
}

export interface FailedCheck {
  target: Target;
  place: Place;
  /** What fails the check. */
  content: Content;
  /** The content before the body's search changed its Content fields. */
  asFound: Content;
}

/** Records a cause, and returns its failure. A mistake that is needed on top of the rest is a failure of its own. */
export function recordCause({ mistake, undone, recipe }: Cause, failed: FailedCheck, run: DiagnosisRun): Failure {
  const { target, place, content, asFound } = failed;
  const signed = (recipe ?? undone)?.content;
  const inputOf = (of: Content) => () => joinBytes(target.input(of) ?? []);
  if (mistake?.isOnTop) {
    const also = undone ? ', once the changes on the way are undone' : ', once the recipe above it is repaired';
    run.add(place, target.id, { mistakes: mistakeFindings(target, signed ?? content, mistake, also) });
  }
  return run.add(place, target.id, {
    mistakes: mistake && !mistake.isOnTop ? mistakeFindings(target, content, mistake) : [],
    changes: undone ? changeFindings(target, asFound, undone) : [],
    recipe: recipe && {
      ...recipe,
      octets: target.input(content) && { verifier: inputOf(content), signer: inputOf(recipe.content) },
    },
    found: asFound,
    signed,
    rarity: mistake ? rarityOf(mistake.proof) : 0,
  });
}
