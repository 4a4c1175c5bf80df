// Finds why one hash or DKIM1 signature fails: the signer made a mistake, the message was changed in transit, or both.
import { joinBytes, sameBytes } from '../../base/octets.ts';
import { type Content, isKnown } from '../../protocol/dkim2/revisions.ts';
import { CATALOGUE, DIAGNOSIS_CODES } from '../catalogue/catalogue.ts';
import { type DiagnosisRun, MOST_ALTERNATIVES } from '../diagnosis.ts';
import { type Proof, prove } from '../search/search.ts';
import type { Hypothesis, PartName, SignerMistake, Target } from '../targets/target.ts';
import {
  findBodyChanges,
  findHeaderChanges,
  type HeaderContext,
  type Repair,
  type SearchOptions,
} from './find-changes.ts';
import { takeSentBody } from './sent-copy.ts';

export interface Cause {
  /** The signer's mistakes that match. They all give the same octets. */
  mistakes: Hypothesis[];
  /** The changes in transit that must be undone for the match, if any. */
  repair: Repair | null;
  /** Changes that would give the same octets without any mistake. */
  alternative: Repair | null;
  proof: Proof;
}

// Once a failure is explained, only a little work is spent on looking for an alternative cause.
const ALTERNATIVE_WORK = 4 * 1024 * 1024;
/**
 * For a larger body, changes in transit are tried first: they are likelier, and the mistakes would use up the budget.
 */
const LARGE_BODY = 256 * 1024;

const sizeOf = ({ part }: Target, { body }: Content): number => (part === 'body' && isKnown(body) ? body.byteCount : 0);

const changeCodes = (part: PartName) =>
  DIAGNOSIS_CODES.filter(
    (code) => CATALOGUE[code].by === 'transit' && CATALOGUE[code].check === part && code !== 'body-changed',
  );

export function findChanges(
  target: Target,
  content: Content,
  context: HeaderContext,
  options: SearchOptions,
): Promise<Repair | null> {
  return target.part === 'body'
    ? findBodyChanges(target, content, options)
    : findHeaderChanges(target, content, context, options);
}

/** A short search for changes in transit that would also explain a failure whose cause is already found. */
export async function findAlternative(
  target: Target,
  content: Content,
  context: HeaderContext,
  { budget }: DiagnosisRun,
) {
  if (sizeOf(target, content) > LARGE_BODY) return null;
  const options = { budget, allowance: ALTERNATIVE_WORK, mistakes: [], isOptional: true };
  const repair = await findChanges(target, content, context, options);
  return repair?.changes.length && !repair.proof.mistake ? repair : null;
}

/** A proven mistake, and one of each other kind that hashes the same octets. */
function withEquivalents(proven: SignerMistake, others: readonly SignerMistake[], content: Content, proof: Proof) {
  const hashed = joinBytes(proof.input);
  const mistakes = [proven];
  for (const other of others) {
    if (other.operand || mistakes.some(({ code }) => code === other.code)) continue;
    if (sameBytes(hashed, joinBytes(other.input(content) ?? []))) mistakes.push(other);
  }
  return mistakes;
}

async function findSignerMistake(
  target: Target,
  content: Content,
  context: HeaderContext,
  run: DiagnosisRun,
): Promise<Cause | null> {
  const known = target.mistakesFor(content);
  for (const [index, mistake] of [undefined, ...known].entries()) {
    if (!run.budget.hasRoomFor(sizeOf(target, content))) return null;
    if (mistake) run.tried.add(mistake.code);
    const proof = await prove(target, content, run.budget, mistake);
    if (!proof) continue;
    if (!mistake) return { mistakes: proof.mistake ? [proof.mistake] : [], repair: null, alternative: null, proof };
    const mistakes = withEquivalents(mistake, known.slice(index), content, proof);
    const alternative =
      mistakes.length < MOST_ALTERNATIVES ? await findAlternative(target, content, context, run) : null;
    return { mistakes: mistakes.slice(0, MOST_ALTERNATIVES), repair: null, alternative, proof };
  }
  return null;
}

export function causeFromRepair(repair: Repair): Cause {
  const { proof } = repair;
  return { mistakes: proof.mistake ? [proof.mistake] : [], repair, alternative: null, proof };
}

async function findChangesInTransit(
  target: Target,
  content: Content,
  context: HeaderContext,
  run: DiagnosisRun,
): Promise<Cause | null> {
  const { budget, sent } = run;
  const fromCopy = sent && target.part === 'body' ? await takeSentBody(target, content, sent, budget) : null;
  // If the sender's copy matches, the search can only improve the description, so it gets less work.
  const wanted = budget.share / (fromCopy ? 4 : 1);
  // For a large body, keep back enough work to try the signer's mistakes afterwards.
  const size = sizeOf(target, content);
  const allowance = size > LARGE_BODY ? Math.max(wanted - 7 * size, wanted / 3) : wanted;
  const options = { budget, allowance, mistakes: target.mistakesFor(content), isOptional: fromCopy !== null };
  for (const code of changeCodes(target.part)) run.tried.add(code);
  const repair = (await findChanges(target, content, context, options)) ?? fromCopy;
  return repair && causeFromRepair(repair);
}

export async function explainFailure(
  target: Target,
  content: Content,
  context: HeaderContext,
  run: DiagnosisRun,
): Promise<Cause | null> {
  const attempts =
    sizeOf(target, content) > LARGE_BODY
      ? [findChangesInTransit, findSignerMistake]
      : [findSignerMistake, findChangesInTransit];
  for (const attempt of attempts) {
    const cause = await attempt(target, content, context, run);
    if (cause) return cause;
  }
  return null;
}

/** What the search of the header needs to know about the result for the body. */
export function headerContext(body: 'unchanged' | 'unexplained' | Repair, { sent }: DiagnosisRun): HeaderContext {
  const sentFields = sent?.fields ?? null;
  if (body === 'unchanged') return { sentFields, content: 'same', isBodyChanged: false };
  if (body === 'unexplained') return { sentFields, content: 'unknown', isBodyChanged: false };
  const isReencoded = body.changes.some(({ code }) => code === 'body-reencoded');
  return { sentFields, content: isReencoded ? 'reencoded' : 'same', isBodyChanged: true };
}
