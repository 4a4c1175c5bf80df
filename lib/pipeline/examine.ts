// Runs every check on one message, in stages. `assemble-report.ts` puts their outcomes into the report.
import type { MessageEnd } from '../causes/diagnosis.ts';
import type { History } from '../intake/history.ts';
import type { Message } from '../mail/message.ts';
import { recoverDkim1 } from '../protocol/dkim1/recover.ts';
import { chosenDraft } from '../protocol/dkim2/drafts/index.ts';
import { compareDrafts } from '../protocol/dkim2/matrix.ts';
import { type Delivery, verify } from '../protocol/dkim2/verify.ts';
import { type KeyRing, withoutWaiting } from '../protocol/keys/ring.ts';
import type { AnalyzeOptions } from '../protocol/options.ts';
import { describeDetails, finalReport, type ReportContext, verdictReport } from './assemble-report.ts';
import { describeAttached } from './attached.ts';
import type { ChosenMessage } from './choose-message.ts';
import { timeWarnings } from './delivery-time.ts';
import { checkDkim1 } from './dkim1.ts';
import type { Analysis, Evidence, Host } from './evidence.ts';
import { explain, NO_EXPLANATION } from './explain.ts';
import { describeBounce } from './returned.ts';

/** One message, with everything that is needed to check it. */
export interface Examination extends ChosenMessage, ReportContext {
  options: AnalyzeOptions;
  source: Analysis['source'];
  /** The sender's copy, if one was given. */
  sent: Message | null;
  isFromLink: boolean;
}

type CheckedAnalysis = Analysis & { evidence: Evidence };

async function verifySignatures(examination: Examination, keys: KeyRing, host: Host): Promise<Evidence> {
  const { input, options, deliveryTime, envelope } = examination;
  const delivery: Delivery = {
    message: input.message,
    received: input.received,
    now: deliveryTime.seconds,
    envelope,
    trustNull: options.trustNull ?? [],
    keys,
    onProgress: host.onProgress,
  };
  const [verification, dkim1] = await Promise.all([verify(delivery, input.draft), checkDkim1(delivery)]);
  return { delivery, verification, dkim1, ...NO_EXPLANATION };
}

/** Runs the other checks that the verdict's warnings need: DKIM1 on earlier revisions, a bounce, and other times. */
async function reachVerdict(examination: Examination, evidence: Evidence, host: Host): Promise<CheckedAnalysis> {
  const { input, options, source } = examination;
  const { delivery, verification, dkim1 } = evidence;
  const recoveries = await Promise.all(dkim1.map((signature) => recoverDkim1(signature, verification)));
  const bounce = await describeBounce(input, delivery, verification, chosenDraft(options));
  const ofTime = await timeWarnings(examination.otherTimes, evidence);
  const report = await verdictReport(
    examination,
    { evidence, recoveries, bounce, timeWarnings: ofTime },
    host.summaryOnly,
  );
  return { stage: 'verdict', report, evidence, source };
}

/** If keys are slow to come, gives the host what is known without them. */
async function reportHashesEarly(examination: Examination, host: Host): Promise<void> {
  const { keys } = examination;
  const evidence = await verifySignatures(examination, withoutWaiting(keys), host);
  const isWaitingForKeys = [...keys.answers.values()].includes(null);
  if (!isWaitingForKeys) return;
  await host.onStage?.({ ...(await reachVerdict(examination, evidence, host)), stage: 'hashes' });
}

function messageEndOf({ endGuessed, steps }: History): MessageEnd {
  if (endGuessed) return 'guessed';
  return steps.some(({ readAs }) => readAs === 'strict') ? 'exact' : 'assumed';
}

/** Runs what the verdict does not wait for: attached messages, the other drafts and the search for causes. */
async function finish(examination: Examination, verdict: CheckedAnalysis, host: Host): Promise<Analysis> {
  const { input, options, sent, source, isFromLink } = examination;
  const { evidence } = verdict;
  const { delivery, verification } = evidence;
  // Even a summary must warn when a link's key is used, and an attached message may be the only one to use it.
  const needsAttached = !host.summaryOnly || isFromLink;
  const draft = chosenDraft(options);
  const attached = needsAttached ? await describeAttached(delivery, examination.timeOfAttached, draft) : [];
  const details = host.summaryOnly ? {} : describeDetails(evidence, await compareDrafts(delivery, verification));
  const neededKeys = new Set(examination.keys.answers.keys());
  const { explanation, report: explained } = await explain({
    ...evidence,
    sent,
    effort: options.effort ?? 1,
    copyState: { end: messageEndOf(input.history), mayHaveLostText: input.history.doubt !== null },
    onSearch: host.onSearch,
  });
  const report = finalReport(examination, verdict.report, { ...explained, ...details, attached }, neededKeys);
  return { stage: 'done', report, evidence: { ...evidence, ...explanation }, source };
}

/** Whether every hash and signature passed, the alternatives that do not decide included. */
function isFaultless({ verification: { result, instances, signatures }, dkim1 }: Evidence): boolean {
  const checks = [...instances.flatMap(({ sets }) => sets.flat()), ...signatures.flatMap(({ items }) => items.flat())];
  const isAllPass = checks.every(({ state }) => state === 'pass') && dkim1.every((check) => check.result === 'pass');
  return isAllPass && (result === 'pass' || result === 'none');
}

export async function examine(examination: Examination, host: Host): Promise<Analysis> {
  if (host.onStage) await reportHashesEarly(examination, host);
  const evidence = await verifySignatures(examination, examination.keys, host);
  const verdict = await reachVerdict(examination, evidence, host);
  await host.onStage?.(verdict);
  const isSummaryComplete = host.summaryOnly && !examination.isFromLink && isFaultless(evidence);
  return isSummaryComplete ? { ...verdict, stage: 'done' } : finish(examination, verdict, host);
}
