// One failed hash or DKIM1 signature: the signer hashed other octets, or the message was changed on the way, or both.
import { joinBytes, sameBytes } from '../../base/octets.ts';
import { type Content, isKnown } from '../../protocol/dkim2/revisions.ts';
import { CATALOGUE, DIAGNOSIS_CODES } from '../catalogue/catalogue.ts';
import { type Inquiry, MOST_ACCOUNTS } from '../diagnosis.ts';
import { type Proof, prove } from '../search/search.ts';
import type { Hypothesis, PartName, Target } from '../targets/target.ts';
import { findBodyChanges, findHeaderChanges, type HeaderContext, type Reach, type Repair } from './find-changes.ts';
import { takeSentBody } from './sent-copy.ts';

export interface Account {
  /** The signer's mistakes that match. They all give the same octets. */
  mistakes: Hypothesis[];
  /** The changes that the match needs as well, or alone. */
  repair: Repair | null;
  /** Changes that would give the same octets without any mistake. */
  otherwise: Repair | null;
  proof: Proof;
}

// A failure that is already explained is worth a second search only while that is quick.
const SECOND_ACCOUNT_WORK = 512 * 1024;
/** Beyond this, trying every mistake would use up the work that the likelier changes on the way need. */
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
  reach: Reach,
): Promise<Repair | null> {
  return target.part === 'body'
    ? findBodyChanges(target, content, reach)
    : findHeaderChanges(target, content, context, reach);
}

/** The likeliest changes alone, for a failure that something else explains already. */
export async function findSecondAccount(target: Target, content: Content, context: HeaderContext, { budget }: Inquiry) {
  if (sizeOf(target, content) > LARGE_BODY) return null;
  const reach = { budget, allowance: SECOND_ACCOUNT_WORK, mistakes: [], isOptional: true };
  const repair = await findChanges(target, content, context, reach);
  return repair?.changes.length && !repair.proof.mistake ? repair : null;
}

async function bySignerAlone(
  target: Target,
  content: Content,
  context: HeaderContext,
  inquiry: Inquiry,
): Promise<Account | null> {
  const known = target.mistakesFor(content);
  for (const [index, mistake] of [undefined, ...known].entries()) {
    if (!inquiry.budget.hasRoomFor(sizeOf(target, content))) return null;
    if (mistake) inquiry.tried.add(mistake.code);
    const proof = await prove(target, content, inquiry.budget, mistake);
    if (!proof) continue;
    if (!mistake) return { mistakes: proof.mistake ? [proof.mistake] : [], repair: null, otherwise: null, proof };
    const hashed = joinBytes(proof.input);
    const alike = known
      .slice(index)
      .filter((other) => !other.operand && sameBytes(hashed, joinBytes(other.input(content) ?? [])));
    const mistakes = [mistake, ...alike].filter(
      ({ code }, at, all) => all.findIndex((other) => other.code === code) === at,
    );
    const otherwise =
      mistakes.length < MOST_ACCOUNTS ? await findSecondAccount(target, content, context, inquiry) : null;
    return { mistakes: mistakes.slice(0, MOST_ACCOUNTS), repair: null, otherwise, proof };
  }
  return null;
}

export function accountOf(repair: Repair): Account {
  const { proof } = repair;
  return { mistakes: proof.mistake ? [proof.mistake] : [], repair, otherwise: null, proof };
}

async function byChanges(
  target: Target,
  content: Content,
  context: HeaderContext,
  inquiry: Inquiry,
): Promise<Account | null> {
  const { budget, sent } = inquiry;
  const fromCopy = sent && target.part === 'body' ? await takeSentBody(target, content, sent, budget) : null;
  // With the answer at hand, the search only looks for a better description of it.
  const wanted = budget.share / (fromCopy ? 4 : 1);
  // A large body has its signer's mistakes still to come, at about ten passes.
  const size = sizeOf(target, content);
  const allowance = size > LARGE_BODY ? Math.max(wanted - 7 * size, wanted / 3) : wanted;
  const reach = { budget, allowance, mistakes: target.mistakesFor(content), isOptional: fromCopy !== null };
  for (const code of changeCodes(target.part)) inquiry.tried.add(code);
  const repair = (await findChanges(target, content, context, reach)) ?? fromCopy;
  return repair && accountOf(repair);
}

export async function explainFailure(
  target: Target,
  content: Content,
  context: HeaderContext,
  inquiry: Inquiry,
): Promise<Account | null> {
  const attempts = sizeOf(target, content) > LARGE_BODY ? [byChanges, bySignerAlone] : [bySignerAlone, byChanges];
  for (const attempt of attempts) {
    const account = await attempt(target, content, context, inquiry);
    if (account) return account;
  }
  return null;
}

/** What the outcome for the body tells the search for the header. */
export function headerContext(body: 'sound' | 'unexplained' | Repair, { sent }: Inquiry): HeaderContext {
  const sentFields = sent?.fields ?? null;
  if (body === 'sound') return { sentFields, content: 'same', isBodyChanged: false };
  if (body === 'unexplained') return { sentFields, content: 'unknown', isBodyChanged: false };
  const isReencoded = body.changes.some(({ code }) => code === 'body-reencoded');
  return { sentFields, content: isReencoded ? 'reencoded' : 'same', isBodyChanged: true };
}
