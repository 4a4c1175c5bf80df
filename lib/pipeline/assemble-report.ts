// Puts the outcomes of the checks into the report. `examine.ts` runs them.
import type { Notice } from '../mail/notice.ts';
import { readClaims } from '../protocol/auth-results/read.ts';
import { writeAuthenticationResults } from '../protocol/auth-results/write.ts';
import { adviceFor } from '../protocol/best-practice/advice.ts';
import type { Recovery } from '../protocol/dkim1/recover.ts';
import type { compareDrafts } from '../protocol/dkim2/matrix.ts';
import type { KeyRing } from '../protocol/keys/ring.ts';
import { describeDkim1 } from '../report/describe-dkim1.ts';
import { describeBriefly, describeKeys, describeVerification } from '../report/describe-verification.ts';
import { describeCoverage } from '../report/dkim1-coverage.ts';
import { escapeStrings } from '../report/escape-strings.ts';
import type { Report } from '../report/schema.ts';
import { attachedWarnings } from './attached.ts';
import { checkWarnings } from './check-warnings.ts';
import type { Evidence } from './evidence.ts';
import type { PreparedMessage } from './read-input.ts';
import { bounceNotices } from './returned.ts';
import { lostBytesWarnings } from './warnings/lost-bytes.ts';

export interface ReportContext {
  input: PreparedMessage;
  keys: KeyRing;
  /** The report with only the fields that are known before any check. */
  initialReport: Report;
  /** A function, because these warnings depend on which keys have been looked up so far. */
  linkWarnings(): Notice[];
}

/** The outcomes of the checks that the verdict waits for. */
export interface VerdictChecks {
  evidence: Evidence;
  /** For each DKIM1 signature, the earlier revision on which it verifies, if there is one. */
  recoveries: (Recovery | null)[];
  bounce: Report['bounce'];
  timeWarnings: Notice[];
}

type DraftComparison = Awaited<ReturnType<typeof compareDrafts>>;

/** The report up to the verdict, with every warning that belongs to it. */
export async function verdictReport(
  { input, initialReport, keys, linkWarnings }: ReportContext,
  { evidence, recoveries, bounce, timeWarnings }: VerdictChecks,
  summaryOnly = false,
): Promise<Report> {
  const { verification, dkim1 } = evidence;
  const describeDkim2 = summaryOnly ? describeBriefly : describeVerification;
  return escapeStrings({
    ...initialReport,
    ...(await describeDkim2(verification)),
    dkim1: dkim1.map((check, index) => ({
      ...describeDkim1(check, index, recoveries[index] ?? null),
      coverage: describeCoverage(check.signature, input.message.fields),
    })),
    bounce,
    keys: describeKeys(keys),
    notices: [
      ...initialReport.notices,
      ...input.notices,
      ...lostBytesWarnings(input, verification, dkim1),
      ...checkWarnings(evidence),
      ...bounceNotices(bounce),
      ...attachedWarnings(input.message),
      ...linkWarnings(),
      ...timeWarnings,
    ],
  });
}

/** The parts of a report that neither the verdict nor a table's row needs. */
export const describeDetails = (
  { delivery, verification, dkim1 }: Evidence,
  comparison: DraftComparison,
): Partial<Report> => ({
  drafts: comparison.results,
  draftNotes: comparison.notes,
  draftsConflict: comparison.conflict,
  claims: readClaims(delivery.message.fields, verification.result),
  authenticationResults: writeAuthenticationResults(verification),
  advice: adviceFor(verification, dkim1, delivery.now),
});

/**
 * Adds the fields that were found after the verdict, and any keys and warnings that their look-ups brought.
 * `neededKeys` are the names that signatures asked for. Any other name was a guess at where a missing key might be,
 * and is listed only if a record was there.
 */
export function finalReport(
  { keys, linkWarnings }: ReportContext,
  verdict: Report,
  later: Partial<Report>,
  neededKeys: ReadonlySet<string>,
): Report {
  const listedKeys = describeKeys(keys).filter(({ name, records }) => neededKeys.has(name) || records?.length);
  const knownCodes = new Set(verdict.notices.map(({ code }) => code));
  const newWarnings = linkWarnings().filter(({ code }) => !knownCodes.has(code));
  return {
    ...verdict,
    ...escapeStrings({ ...later, keys: listedKeys }),
    notices: [...verdict.notices, ...escapeStrings(newWarnings)],
  };
}
