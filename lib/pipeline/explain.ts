import { attribute, type UndeclaredChange } from '../causes/blame/attribute.ts';
import { assignBlame } from '../causes/blame/blame.ts';
import type { CopyState } from '../causes/blame/copy.ts';
import type { Suspect } from '../causes/blame/suspects.ts';
import { diagnose } from '../causes/diagnose.ts';
import type { Diagnosis } from '../causes/diagnosis.ts';
import { compareSentCopy } from '../causes/mismatch/sent-copy.ts';
import { SearchBudget } from '../causes/search/budget.ts';
import type { Message } from '../mail/message.ts';
import type { Dkim1Check } from '../protocol/dkim1/verify.ts';
import type { Content } from '../protocol/dkim2/revisions.ts';
import type { Delivery, Verification } from '../protocol/dkim2/verify.ts';
import { checksOf, describeExplanation, isByRelay } from '../report/explanation.ts';
import type { ExplanationReport } from '../report/explanation-schema.ts';
import { recheck } from './recheck.ts';

export interface ExplainRequest {
  delivery: Delivery;
  verification: Verification;
  dkim1: readonly Dkim1Check[];
  /** The sender's copy, already read. */
  sent: Message | null;
  /** Multiplies the work that the search may do. */
  effort: number;
  /** Decides whether extra last lines may be the copy's. */
  copyState: CopyState;
  /** Awaited now and then with the share of the work that is spent, from 0 to 1. Returning `stop` ends the search. */
  onSearch?(spent: number): Promise<'stop' | undefined>;
}

/** The message before and after changes that no recipe declares, and the checks that they broke. */
interface ProvenChange {
  m: number | null;
  checks: string[];
  before: Content;
  after: Content;
  by: Suspect;
}

/** The octets behind the report's explanation, for the views and for `recover`. */
export interface Explanation {
  diagnoses: Diagnosis[];
  /** One for each of the report's `unsignedChanges`. */
  unsignedChanges: ProvenChange[];
  /** Those that a signing hop is the first suspect of. */
  undeclaredChanges: ProvenChange[];
  /** For each instance with a wrong recipe, the revision that it should rebuild, and the checks that prove that. */
  repairedRecipes: { m: number; older: Content; checks: string[] }[];
  /** The message with every proven change undone. Null when nothing could be undone. */
  recovered: Uint8Array | null;
}

export const NO_EXPLANATION: Explanation = {
  diagnoses: [],
  unsignedChanges: [],
  undeclaredChanges: [],
  repairedRecipes: [],
  recovered: null,
};

const provenChange = (change: UndeclaredChange): ProvenChange => ({ ...change, checks: checksOf(change) });

/** Looks for the cause of each failed check, and then for the party at fault. It never changes a verdict. */
export async function explain(
  request: ExplainRequest,
): Promise<{ explanation: Explanation; report: ExplanationReport }> {
  const { delivery, sent, effort, onSearch, copyState } = request;
  const budget = new SearchBudget(delivery.message.bytes.length, effort, onSearch);
  const outcome = await diagnose(request, { budget, sent, recheck: (bytes) => recheck(bytes, request) });
  const blame = assignBlame(outcome, copyState);
  const attribution = await attribute(outcome, blame, copyState.end);
  const { diagnoses, changes, repairs } = attribution;
  const explanation = {
    diagnoses,
    unsignedChanges: changes.filter(isByRelay).map(provenChange),
    undeclaredChanges: changes.filter((change) => !isByRelay(change)).map(provenChange),
    repairedRecipes: repairs.map(({ m, older, failures }) => ({
      m,
      older,
      checks: failures.flatMap(({ checks }) => checks),
    })),
    recovered: outcome.recovered,
  };
  const copy = sent && (await compareSentCopy(sent, outcome.checked));
  return { explanation, report: describeExplanation(outcome, blame, attribution, copy) };
}
