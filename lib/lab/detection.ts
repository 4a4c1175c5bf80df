// What the debugger reported about a fault that the lab made. The debugger is never told about the fault.
import type { MistakeCode } from '../causes/catalogue/catalogue.ts';
import type { Report } from '../report/schema.ts';
import { type BreakageId, isMistake } from './breakages.ts';
import { hashProblems, problemsIn, type Target, targetsOf } from './own-problems.ts';
import type { HashedPart } from './unsigned-hop.ts';

export interface Detection {
  found: boolean;
  text: string;
}

const found = (text: string): Detection => ({ found: true, text });
const missed = (text: string): Detection => ({ found: false, text });

const HIDDEN_BY_NULL_RECIPE =
  'This does not show. A later hop gave a null recipe, so the body cannot be checked at this hop.';
const HIDDEN_BY_OTHER_FAULT = 'This does not show. What fails is another fault in the chain, which may be hiding it.';

/** The diagnosis of this mistake at the hop that signs as `i`, or just after that hop. */
export const diagnosisOf = ({ diagnoses }: Report, code: MistakeCode, i: number) =>
  diagnoses.find((diagnosis) => diagnosis.code === code && /\(i=(\d+)\)/.exec(diagnosis.blame)?.[1] === `${i}`);

const isNullRecipe = ({ code }: { code: string }): boolean => code.startsWith('null-recipe');

/** Why a break at the hop that signs as `i` gives no problem of its own, if something else is in the way. */
function whyHidden({ problems, instances }: Report, targets: readonly Target[], i: number): string | null {
  const needsBody = targets.includes('body') || targets.includes('recipe');
  const isBodyUnchecked = instances.some(({ signedBy, body }) => body === 'unchecked' && (signedBy ?? 0) <= i);
  if (needsBody && isBodyUnchecked && problems.some(isNullRecipe)) return HIDDEN_BY_NULL_RECIPE;
  return problems.every(isNullRecipe) ? null : HIDDEN_BY_OTHER_FAULT;
}

/** For a breakage at the hop that signs as `i`. `changed` is what an edit by hand has changed. */
export function detectionOf(report: Report, id: BreakageId, i: number, changed: readonly HashedPart[] = []): Detection {
  const diagnosis = isMistake(id) && diagnosisOf(report, id, i);
  if (diagnosis) {
    const other = diagnosis.sameAs ? ` The mistake ${diagnosis.sameAs} would give the same octets.` : '';
    return found(`The debugger found it: ${id}, ${diagnosis.blame}.${other}`);
  }
  const targets = targetsOf(id, changed);
  if (!targets.length) return missed('Nothing fails yet at this hop, because nothing that is hashed has changed.');
  const [problem] = targets.flatMap((target) => problemsIn(report, target, i));
  if (!problem)
    return missed(
      whyHidden(report, targets, i) ?? 'Nothing fails, because this makes no difference to any check of this message.',
    );
  if (!isMistake(id)) return found(`The debugger reports ${problem.message}.`);
  return missed(
    `The debugger reports ${problem.message}, but does not name this mistake. Another fault in the chain may be hiding it.`,
  );
}

/** The signature and the Message-Instance that were the newest when a hop received the message, and what it changed. */
export interface Received {
  i: number;
  m: number;
  changed: readonly HashedPart[];
}

/** For a hop that changed what is hashed, and did not sign. */
export function unsignedDetectionOf(report: Report, { i, m, changed }: Received): Detection {
  const problems = changed.flatMap((part) => hashProblems(report, m, part));
  const [problem] = problems;
  if (!problem) return missed(whyHidden(report, changed, i) ?? 'Nothing fails, because a later hop undid the change.');
  if (problems.some(({ location }) => report.unexplained?.checks.includes(location)))
    return missed(
      'A hash fails, and the debugger did not find all that changed. Open it in the debugger to search harder or to give the sender’s copy.',
    );
  const change = report.unsignedChanges.find((change) => change.m === m);
  return found(change ? `The debugger found it. ${change.headline}` : `The debugger reports ${problem.message}.`);
}
