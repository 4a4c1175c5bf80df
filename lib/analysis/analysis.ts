import { clockSeconds } from '../base/clock.ts';
import { adviceFor } from '../companions/advice.ts';
import { writeAuthenticationResults } from '../companions/authentication-results.ts';
import { readClaims } from '../companions/claims.ts';
import { recoverDkim1 } from '../dkim1/recover.ts';
import type { Dkim1Check } from '../dkim1/verify.ts';
import { recipeFaults } from '../dkim2/checks/form.ts';
import { CURRENT_DRAFT, DRAFTS, type KnownDraft } from '../dkim2/drafts/index.ts';
import { compareDrafts } from '../dkim2/matrix.ts';
import { rankProblems } from '../dkim2/problems.ts';
import type { Recipe } from '../dkim2/recipe/recipe.ts';
import { type Delivery, type Verification, verify } from '../dkim2/verify.ts';
import { openKeyRing, withoutWaiting } from '../keys/ring.ts';
import type { KeySource } from '../keys/source.ts';
import { receivedTime } from '../mail/date.ts';
import type { Refusal } from '../mail/intake/refusal.ts';
import { blankReport, defused, describeKeys, describeProblems, describeVerification } from '../report/build.ts';
import { nameMessage } from '../report/checked-message.ts';
import { describeDkim1 } from '../report/fields.ts';
import { describeRecipe } from '../report/recipe.ts';
import type { Report } from '../report/schema.ts';
import { checkWarnings } from './check-warnings.ts';
import { checkDkim1 } from './dkim1.ts';
import { type ExplainRequest, type Explanation, explain, NO_EXPLANATION } from './explain.ts';
import { readFragment } from './fragment.ts';
import { outcomeNotices } from './notices.ts';
import type { AnalyzeOptions } from './options.ts';
import { type Input, readInput, readStrictly } from './read-input.ts';
import { bounceNotices, describeBounce, openReturned } from './returned.ts';

/** What a report was made from, for the views that show octets. */
export interface Evidence extends Explanation {
  delivery: Delivery;
  verification: Verification;
  dkim1: Dkim1Check[];
}

export interface Analysis {
  /** `hashes`: keys are still awaited and the result is not final. `verdict`: only diagnoses and other drafts are to come. */
  stage: 'hashes' | 'verdict' | 'done';
  report: Report;
  /** Null when there was no message to check. */
  evidence: Evidence | null;
}

export interface Observer {
  /** Called with each earlier stage. The analysis waits for it, so that it can let other work run. */
  onStage?(analysis: Analysis): void | Promise<void>;
  onProgress?(done: number, total: number): void;
  onSearch?: ExplainRequest['onSearch'];
}

const finished = (report: Report): Analysis => ({ stage: 'done', report: defused(report), evidence: null });

const refused = (blank: Report, refusal: Refusal): Analysis =>
  finished({ ...blank, result: 'permerror', message: `PERMERROR: ${refusal.message}`, refusal });

function explainRecipe(blank: Report, recipe: Recipe, draft: KnownDraft): Analysis {
  const ranked = rankProblems(recipeFaults(recipe, { id: 'recipe', number: 0 }, draft), draft.wording);
  const problems = describeProblems(ranked).map((problem) => ({
    ...problem,
    message: problem.message.replace('m=0', 'm=?'),
  }));
  return finished({
    ...blank,
    result: problems[0]?.state ?? 'incomplete',
    message: problems[0]?.message ?? 'INCOMPLETE: nothing failed, but only a recipe was given',
    recipe: describeRecipe(recipe),
    problems,
    notices: [
      {
        code: 'fragment',
        level: 'info',
        message: 'This is a recipe on its own. It is decoded, but there is no message to apply it to.',
      },
    ],
  });
}

async function examine(
  input: Input,
  blank: Report,
  options: AnalyzeOptions,
  source: KeySource,
  observer: Observer,
): Promise<Analysis> {
  const { message, received, draft } = input;
  const keys = openKeyRing(source);
  const now = blank.deliveryTime.seconds;
  const envelope = {
    mailFrom: options.mailFrom ?? input.envelope?.mailFrom,
    rcptTo: options.rcptTo?.length ? options.rcptTo : (input.envelope?.rcptTo ?? []),
  };
  const delivery: Delivery = {
    message,
    received,
    now,
    envelope,
    trustNull: options.trustNull ?? [],
    keys,
    onProgress: observer.onProgress,
  };

  const check = (circumstances: Delivery) => Promise.all([verify(circumstances, draft), checkDkim1(circumstances)]);
  const describe = async ([verification, dkim1]: [Verification, Dkim1Check[]]) => {
    const recoveries = await Promise.all(dkim1.map((signature) => recoverDkim1(signature, verification)));
    const report: Report = {
      ...blank,
      ...(await describeVerification(verification)),
      envelope: { mailFrom: envelope.mailFrom ?? null, rcptTo: [...envelope.rcptTo] },
      messageCount: input.messageCount,
      notices: [
        ...input.notices,
        ...outcomeNotices(message, verification, dkim1),
        ...checkWarnings({ delivery, verification, dkim1 }),
      ],
      checkedMessage: nameMessage(message.fields),
      dkim1: dkim1.map((signature, index) => describeDkim1(signature, index, recoveries[index] ?? null)),
      keys: describeKeys(keys),
    };
    return { report: defused(report), evidence: { delivery, verification, dkim1, ...NO_EXPLANATION } };
  };

  if (observer.onStage) {
    const early = await check({ ...delivery, keys: withoutWaiting(keys) });
    if ([...keys.answers.values()].includes(null))
      await observer.onStage({ stage: 'hashes', ...(await describe(early)) });
  }
  const { report, evidence } = await describe(await check(delivery));
  await observer.onStage?.({ stage: 'verdict', report, evidence });

  const { verification, dkim1 } = evidence;
  const matrix = await compareDrafts(delivery, verification);
  const bounce = await describeBounce(input, delivery, verification, options.draft && DRAFTS[options.draft]);
  const sent = options.sent && (await readInput(options.sent, 0, undefined));
  const explained = await explain({
    delivery,
    verification,
    dkim1,
    sent: sent && 'message' in sent && !('code' in sent) ? sent.message : null,
    effort: options.effort ?? 1,
    onSearch: observer.onSearch,
  });
  const rest = {
    ...explained.report,
    drafts: matrix.results,
    draftNotes: matrix.notes,
    bounce,
    notices: [...report.notices, ...bounceNotices(bounce)],
    claims: readClaims(message.fields, verification.result),
    authenticationResults: writeAuthenticationResults(verification),
    advice: adviceFor(verification, dkim1, now),
    keys: describeKeys(keys),
  } satisfies Partial<Report>;
  return {
    stage: 'done',
    report: { ...report, ...defused(rest) },
    evidence: { ...evidence, ...explained.explanation },
  };
}

/** `analyze`, with the evidence and the stages that the page and the command line need. */
export async function runAnalysis(
  bytes: Uint8Array,
  options: AnalyzeOptions,
  source: KeySource,
  observer: Observer = {},
): Promise<Analysis> {
  const chosen = options.draft && DRAFTS[options.draft];
  const timeOf = (received: number | null): Report['deliveryTime'] => {
    if (options.now !== undefined) return { seconds: options.now, source: 'given' };
    if (received !== null) return { seconds: received, source: 'received' };
    return { seconds: options.clock ?? clockSeconds(), source: 'clock' };
  };
  const blank = blankReport((chosen ?? CURRENT_DRAFT).id, timeOf(null));

  const fragment = options.strict ? null : readFragment(bytes);
  if (fragment && 'recipe' in fragment) return explainRecipe(blank, fragment.recipe, chosen ?? CURRENT_DRAFT);
  const input = options.strict
    ? await readStrictly(bytes, chosen)
    : await readInput(fragment?.field ?? bytes, options.messageIndex ?? 0, chosen);
  if ('code' in input) return refused(blank, input);
  const deliveryTime = timeOf(receivedTime(input.message.fields));
  if (!options.returned) return examine(input, blankReport(input.draft.id, deliveryTime), options, source, observer);

  const returned = await openReturned(input, chosen);
  if ('code' in returned) return refused(blank, returned);
  const time = returned.time === null ? deliveryTime : ({ seconds: returned.time, source: 'bounce' } as const);
  // The envelope that was given is the bounce's own.
  const inner = { ...options, mailFrom: undefined, rcptTo: undefined };
  return examine(returned.input, blankReport(returned.input.draft.id, time), inner, source, observer);
}
