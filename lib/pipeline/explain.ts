import { diagnose } from '../causes/diagnose.ts';
import type { Diagnosis, MessageEnd } from '../causes/diagnosis.ts';
import { compareSentCopy } from '../causes/mismatch/sent-copy.ts';
import { SearchBudget } from '../causes/search/budget.ts';
import type { Message } from '../mail/message.ts';
import type { Dkim1Check } from '../protocol/dkim1/verify.ts';
import type { Content } from '../protocol/dkim2/revisions.ts';
import type { Delivery, Verification } from '../protocol/dkim2/verify.ts';
import { checksOf, describeExplanation } from '../report/explanation.ts';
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
  messageEnd: MessageEnd;
  /** Awaited now and then with the share of the work that is spent, from 0 to 1. Returning `stop` ends the search. */
  onSearch?(spent: number): Promise<'stop' | undefined>;
}

/** The octets behind the report's explanation, for the views and for `recover`. */
export interface Explanation {
  diagnoses: Diagnosis[];
  /** For each of the report's `unsignedChanges`, the message before and after that hop. */
  unsignedChanges: { m: number | null; checks: string[]; before: Content; after: Content }[];
  /** The message with every proven change undone. Null when nothing could be undone. */
  recovered: Uint8Array | null;
}

export const NO_EXPLANATION: Explanation = { diagnoses: [], unsignedChanges: [], recovered: null };

/** Looks for the cause of each failed check. It never changes a verdict. */
export async function explain(
  request: ExplainRequest,
): Promise<{ explanation: Explanation; report: ExplanationReport }> {
  const { delivery, sent, effort, onSearch, messageEnd } = request;
  const budget = new SearchBudget(delivery.message.bytes.length, effort, onSearch);
  const outcome = await diagnose(request, { budget, sent, messageEnd, recheck: (bytes) => recheck(bytes, request) });
  const { run, recovered, checked } = outcome;
  const hops = run.hops.toReversed().sort((a, b) => (a.m ?? 0) - (b.m ?? 0));
  const unsignedChanges = hops.map((hop) => ({
    m: hop.m,
    checks: checksOf(hop),
    before: hop.before,
    after: hop.after,
  }));
  return {
    explanation: { diagnoses: run.diagnoses, unsignedChanges, recovered },
    report: describeExplanation(outcome, hops, sent && (await compareSentCopy(sent, checked))),
  };
}
