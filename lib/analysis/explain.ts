import { diagnose } from '../diagnose/diagnose.ts';
import type { Diagnosis } from '../diagnose/diagnosis.ts';
import type { Dkim1Check } from '../dkim1/verify.ts';
import type { Content } from '../dkim2/revisions.ts';
import type { Delivery, Verification } from '../dkim2/verify.ts';
import type { Message } from '../mail/message.ts';
import { describeDiagnosis } from '../report/explanation.ts';
import type { ExplanationReport } from '../report/explanation-schema.ts';

export interface ExplainRequest {
  delivery: Delivery;
  verification: Verification;
  dkim1: readonly Dkim1Check[];
  /** The sender's copy, already read. */
  sent: Message | null;
  /** Multiplies the work that the search may do. */
  effort: number;
  /** Awaited now and then with the share of the work that is spent, from 0 to 1. Returning `stop` ends the search. */
  onSearch?(spent: number): Promise<'stop' | undefined>;
}

/** The octets behind the report's explanation, for the views and for `recover`. */
export interface Explanation {
  diagnoses: Diagnosis[];
  /** For each of the report's `unsignedChanges`, the message before and after that hop. */
  unsignedChanges: { before: Content; after: Content }[];
  /** The message with every proven change undone. Null when nothing could be undone. */
  recovered: Uint8Array | null;
}

export const NO_EXPLANATION: Explanation = { diagnoses: [], unsignedChanges: [], recovered: null };

/** Looks for the cause of each failed check. It never changes a verdict. */
export async function explain({
  delivery,
  verification,
}: ExplainRequest): Promise<{ explanation: Explanation; report: ExplanationReport }> {
  const { diagnoses, unexplained } = await diagnose(verification, delivery.message.bytes.length);
  return {
    explanation: { ...NO_EXPLANATION, diagnoses },
    report: { diagnoses: diagnoses.map(describeDiagnosis), unexplained, unsignedChanges: [] },
  };
}
