// Runs every check on one message, in stages, and fills in its report.

import type { Message } from '../mail/message.ts';
import type { Notice } from '../mail/notice.ts';
import { readClaims } from '../protocol/auth-results/read.ts';
import { writeAuthenticationResults } from '../protocol/auth-results/write.ts';
import { adviceFor } from '../protocol/best-practice/advice.ts';
import { recoverDkim1 } from '../protocol/dkim1/recover.ts';
import { DRAFTS } from '../protocol/dkim2/drafts/index.ts';
import { compareDrafts } from '../protocol/dkim2/matrix.ts';
import { type Delivery, verify } from '../protocol/dkim2/verify.ts';
import { type KeyRing, withoutWaiting } from '../protocol/keys/ring.ts';
import type { AnalyzeOptions } from '../protocol/options.ts';
import { describeDkim1 } from '../report/describe-fields.ts';
import { describeBriefly, describeKeys, describeVerification } from '../report/describe-verification.ts';
import { describeCoverage } from '../report/dkim1-coverage.ts';
import { escapeStrings } from '../report/escape-strings.ts';
import type { Report } from '../report/schema.ts';
import { attachedWarnings, describeAttached } from './attached.ts';
import { checkWarnings } from './check-warnings.ts';
import type { Chosen } from './choose-message.ts';
import { checkDkim1 } from './dkim1.ts';
import type { Analysis, Evidence, Host } from './evidence.ts';
import { explain, NO_EXPLANATION } from './explain.ts';
import { bounceNotices, describeBounce } from './returned.ts';
import { outcomeNotices } from './warnings/lost-bytes.ts';

export interface Examination extends Chosen {
  options: AnalyzeOptions;
  keys: KeyRing;
  /** The report's fields that were known before any check. */
  blank: Report;
  source: Analysis['source'];
  sent: Message | null;
  isFromLink: boolean;
  /** Asked after the look-ups, since it depends on which keys were used. */
  linkWarnings(): Notice[];
}

async function runChecks(
  { input, options, deliveryTime, envelope }: Examination,
  keys: KeyRing,
  host: Host,
): Promise<Evidence> {
  const { message, received, draft } = input;
  const trustNull = options.trustNull ?? [];
  const delivery: Delivery = {
    message,
    received,
    now: deliveryTime.seconds,
    envelope,
    trustNull,
    keys,
    onProgress: host.onProgress,
  };
  const [verification, dkim1] = await Promise.all([verify(delivery, draft), checkDkim1(delivery)]);
  return { delivery, verification, dkim1, ...NO_EXPLANATION };
}

/** The verdict, with every warning that belongs to it. */
async function describeVerdict(examination: Examination, evidence: Evidence, host: Host): Promise<Report> {
  const { input, options, blank, keys } = examination;
  const { delivery, verification, dkim1 } = evidence;
  const recoveries = await Promise.all(dkim1.map((signature) => recoverDkim1(signature, verification)));
  const bounce = await describeBounce(input, delivery, verification, options.draft && DRAFTS[options.draft]);
  return escapeStrings({
    ...blank,
    ...(await (host.summaryOnly ? describeBriefly(verification) : describeVerification(verification))),
    dkim1: dkim1.map((check, index) => ({
      ...describeDkim1(check, index, recoveries[index] ?? null),
      coverage: describeCoverage(check.signature, input.message.fields),
    })),
    bounce,
    keys: describeKeys(keys),
    notices: [
      ...blank.notices,
      ...input.notices,
      ...outcomeNotices(input.message, verification, dkim1),
      ...checkWarnings(evidence),
      ...bounceNotices(bounce),
      ...attachedWarnings(input.message),
      ...examination.linkWarnings(),
    ],
  });
}

/** The parts of a report that neither the verdict nor a table's row needs. */
async function describeDetails({ input }: Examination, { delivery, verification, dkim1 }: Evidence) {
  const matrix = await compareDrafts(delivery, verification);
  return {
    drafts: matrix.results,
    draftNotes: matrix.notes,
    draftsConflict: matrix.conflict,
    claims: readClaims(input.message.fields, verification.result),
    authenticationResults: writeAuthenticationResults(verification),
    advice: adviceFor(verification, dkim1, delivery.now),
  } satisfies Partial<Report>;
}

/** Adds what the verdict does not wait for. */
async function complete(examination: Examination, evidence: Evidence, verdict: Report, host: Host): Promise<Analysis> {
  const { input, options, keys, sent, source, isFromLink } = examination;
  // An attached message may be the first to use one of a link's keys, which earns a warning.
  const attached =
    host.summaryOnly && !isFromLink
      ? []
      : await describeAttached(evidence.delivery, options.now, options.draft && DRAFTS[options.draft]);
  const details = host.summaryOnly ? {} : await describeDetails(examination, evidence);
  const { explanation, report: explained } = await explain({
    ...evidence,
    sent,
    effort: options.effort ?? 1,
    endGuessed: input.history.endGuessed,
    onSearch: host.onSearch,
  });
  const late = examination.linkWarnings().filter(({ code }) => !verdict.notices.some((notice) => notice.code === code));
  const report = {
    ...verdict,
    ...escapeStrings({ ...explained, ...details, attached, keys: describeKeys(keys) }),
    notices: [...verdict.notices, ...escapeStrings(late)],
  };
  return { stage: 'done', report, evidence: { ...evidence, ...explanation }, source };
}

export async function examine(examination: Examination, host: Host): Promise<Analysis> {
  const { keys, source } = examination;
  if (host.onStage) {
    const early = await runChecks(examination, withoutWaiting(keys), host);
    const isWaiting = [...keys.answers.values()].includes(null);
    if (isWaiting)
      await host.onStage({
        stage: 'hashes',
        report: await describeVerdict(examination, early, host),
        evidence: early,
        source,
      });
  }
  const evidence = await runChecks(examination, keys, host);
  const report = await describeVerdict(examination, evidence, host);
  await host.onStage?.({ stage: 'verdict', report, evidence, source });
  return complete(examination, evidence, report, host);
}
