import { totalLength } from '../../base/octets.ts';
import type { Content } from '../../protocol/dkim2/revisions.ts';
import type { Hypothesis, SignerMistake, Target } from '../targets/target.ts';
import type { SearchBudget } from './budget.ts';
import { type Choices, pairs, ranked } from './choices.ts';

// Putting a candidate together takes about as long as hashing this many octets.
const CANDIDATE_WORK = 4096;
const FIELD_WORK = 64;
/** The extra cost of assuming a signer's mistake on top of changes in transit. */
const MISTAKE_COST = 7;

export interface Proof {
  /** What was hashed or signed. */
  input: Uint8Array[];
  /** The signer's mistake that the match assumes, if any. */
  mistake: Hypothesis | null;
}

/** Tests one content against a target. Null when it does not match, or the budget is spent. */
export async function prove(
  target: Target,
  content: Content,
  budget: SearchBudget,
  mistake?: SignerMistake,
): Promise<Proof | null> {
  if (budget.cancelled) return null;
  const input = (mistake ?? target).input(content);
  const fields = target.header && Array.isArray(content.fields) ? content.fields.length : 0;
  if (!input || !(await budget.trySpend(target.work(totalLength(input)) + CANDIDATE_WORK + FIELD_WORK * fields)))
    return null;
  const match = await target.test(input, mistake);
  // At most one mistake is assumed.
  if (!match || (mistake && match.miswritten)) return null;
  return { input, mistake: mistake ?? match.miswritten };
}

/** Whether a check passes on some content. Unlike `prove`, it spends no budget and assumes no mistake. */
export async function passes(target: Target, content: Content): Promise<boolean> {
  const input = target.input(content);
  return input !== null && (await target.test(input))?.miswritten === null;
}

export interface Search<Candidate> {
  target: Target;
  candidates: Choices<Candidate>;
  contentOf(candidate: Candidate): Content;
  /** Each is tried with each candidate, after the likelier candidates alone. */
  mistakes: readonly SignerMistake[];
  /** The most work to spend, in octets hashed. */
  allowance: number;
}

/** Tries candidates cheapest first, until one matches. `ranOut` says that some were left untried. */
export async function findMatch<Candidate>(
  { target, candidates, contentOf, mistakes, allowance }: Search<Candidate>,
  budget: SearchBudget,
): Promise<{ candidate: Candidate; proof: Proof } | { ranOut: boolean }> {
  const forms = ranked([undefined, ...mistakes].map((value) => ({ cost: value ? MISTAKE_COST : 0, value })));
  const limit = budget.used + allowance;
  const combinations = pairs(candidates, forms);
  for (let rank = 0; ; rank++) {
    const combination = combinations(rank);
    if (!combination) return { ranOut: false };
    if (combination.cost > budget.costLimit || budget.used > limit || budget.isSpent) return { ranOut: true };
    const [candidate, mistake] = combination.build();
    const proof = await prove(target, contentOf(candidate), budget, mistake);
    if (proof) return { candidate, proof };
  }
}
