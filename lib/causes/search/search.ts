import { totalLength } from '../../base/octets.ts';
import type { Content } from '../../protocol/dkim2/revisions.ts';
import type { Hypothesis, WrongForm } from '../forms/axes.ts';
import type { Target } from '../targets/target.ts';
import type { SearchBudget } from './budget.ts';
import { type Choices, pairs, ranked } from './choices.ts';

// Putting a candidate together takes about as long as hashing this many octets.
const CANDIDATE_WORK = 4096;
const FIELD_WORK = 64;
/** The extra cost of assuming a signer's mistake on top of a guess about the message. */
const MISTAKE_COST = 7;

export interface Proof {
  /** What was hashed or signed. */
  input: Uint8Array[];
  /** The wrong form that the match assumes, if any. */
  form: WrongForm | null;
  /** Set when the digest is right, but was written down wrongly. */
  miswritten: Hypothesis | null;
}

export const assumesMistake = ({ form, miswritten }: Proof): boolean => form !== null || miswritten !== null;

/** That of the rarest wrong choice in a proof. */
export const rarityOf = ({ form }: Proof): number => Math.max(0, ...(form?.choices ?? []).map(({ rarity }) => rarity));

/** Builds the input for one try and pays for it. Null when it cannot be built, or the budget is spent. */
async function paidInput(target: Target, content: Content, budget: SearchBudget, form: WrongForm | null) {
  const input = budget.hasRoomFor(0) ? (form ?? target).input(content) : null;
  const fields = target.header && Array.isArray(content.fields) ? content.fields.length : 0;
  if (!input) return null;
  return (await budget.trySpend(target.work(totalLength(input)) + CANDIDATE_WORK + FIELD_WORK * fields)) ? input : null;
}

async function testInput(target: Target, input: Uint8Array[], form: WrongForm | null): Promise<Proof | null> {
  const match = await target.test(input, form);
  return match && { input, form, miswritten: match.miswritten };
}

/** Tests one content against a target. Null when it does not match, or the budget is spent. */
export async function prove(
  target: Target,
  content: Content,
  budget: SearchBudget,
  form: WrongForm | null = null,
): Promise<Proof | null> {
  const input = await paidInput(target, content, budget, form);
  return input && testInput(target, input, form);
}

/** Tests one content in several forms at once, and returns the first that matches. */
export async function proveAny(target: Target, content: Content, budget: SearchBudget, forms: readonly WrongForm[]) {
  const tests: Promise<Proof | null>[] = [];
  for (const form of forms) {
    const input = await paidInput(target, content, budget, form);
    if (input) tests.push(testInput(target, input, form));
  }
  return (await Promise.all(tests)).find((proof) => proof !== null) ?? null;
}

/** Whether a check passes on some content. Unlike `prove`, it spends no budget and assumes no mistake. */
export async function passes(target: Target, content: Content): Promise<boolean> {
  const input = target.input(content);
  return input !== null && (await target.test(input, null))?.miswritten === null;
}

export interface Guesses<Candidate> {
  candidates: Choices<Candidate>;
  /** Null for a candidate that makes no sense, such as a range past the end. */
  contentOf(candidate: Candidate): Content | null;
  /** Each is tried with each candidate, after the likelier candidates alone. */
  forms: readonly WrongForm[];
}

export interface Match<Candidate> {
  candidate: Candidate;
  content: Content;
  proof: Proof;
  cost: number;
}

/** Tries candidates cheapest first, until one matches. Each call of `next` carries on where the last one stopped. */
export class MatchSearch<Candidate> {
  private readonly combinations: Choices<[Candidate, WrongForm | null]>;
  private rank = 0;
  /** Some candidates have not been tried. */
  hasMore = true;

  constructor(
    private readonly target: Target,
    private readonly guesses: Guesses<Candidate>,
    private readonly budget: SearchBudget,
  ) {
    const forms = ranked([null, ...guesses.forms].map((value) => ({ cost: value ? MISTAKE_COST : 0, value })));
    this.combinations = pairs(guesses.candidates, forms);
  }

  /** `allowance` is the most work to spend, in octets hashed. */
  async next(allowance: number): Promise<Match<Candidate> | null> {
    const { target, guesses, budget } = this;
    const limit = budget.used + allowance;
    while (budget.used <= limit && !budget.isSpent) {
      const combination = this.combinations(this.rank);
      this.hasMore = combination !== undefined;
      if (!combination || combination.cost > budget.costLimit) break;
      this.rank++;
      const [candidate, form] = combination.build();
      const content = guesses.contentOf(candidate);
      if (!content) budget.charge(CANDIDATE_WORK / 2);
      const proof = content && (await prove(target, content, budget, form));
      if (content && proof) return { candidate, content, proof, cost: combination.cost };
    }
    return null;
  }
}
