// What the debugger reported about a fault that the lab made. The debugger is never told about the fault.
import type { MistakeCode } from '../causes/catalogue/catalogue.ts';
import type { Report } from '../report/schema.ts';
import { type BreakageId, isMistake } from './breakages.ts';

export interface Detection {
  found: boolean;
  text: string;
}

const found = (text: string): Detection => ({ found: true, text });
const missed = (text: string): Detection => ({ found: false, text });

const HIDDEN = 'Nothing fails. A later hop gave a null recipe, so the body cannot be checked at this hop.';

/** The diagnosis of this mistake at the hop that signs as `i`, or just after that hop. */
export const diagnosisOf = ({ diagnoses }: Report, code: MistakeCode, i: number) =>
  diagnoses.find((diagnosis) => diagnosis.code === code && /\(i=(\d+)\)/.exec(diagnosis.blame)?.[1] === `${i}`);

const firstProblem = ({ problems }: Report) => problems.find(({ code }) => !code.startsWith('null-recipe'));

const isBodyUnchecked = ({ instances }: Report, i: number): boolean =>
  instances.some(({ signedBy, body }) => body === 'unchecked' && (signedBy ?? 0) <= i);

/** For a breakage at the hop that signs as `i`. */
export function detectionOf(report: Report, id: BreakageId, i: number): Detection {
  const diagnosis = isMistake(id) && diagnosisOf(report, id, i);
  if (diagnosis) {
    const other = diagnosis.sameAs ? ` The mistake ${diagnosis.sameAs} would give the same octets.` : '';
    return found(`The debugger found it: ${id}, ${diagnosis.blame}.${other}`);
  }
  const problem = firstProblem(report);
  if (problem && !isMistake(id)) return found(`The debugger reports ${problem.message}.`);
  if (problem) return missed('The debugger does not name this mistake. Another fault in the chain may be hiding it.');
  if (isBodyUnchecked(report, i)) return missed(HIDDEN);
  if (id === 'by-hand') return missed('Nothing fails yet, because nothing that is hashed has changed.');
  return missed('Nothing fails, because this makes no difference to any check of this message.');
}

/** The signature and the Message-Instance that were the newest when a hop received the message. */
export interface Received {
  i: number;
  m: number;
}

/** For a hop that changed what is hashed, and did not sign. */
export function unsignedDetectionOf(report: Report, { i, m }: Received): Detection {
  const isUnexplained = report.unexplained?.checks.some((check) => check.startsWith(`m${m}.`));
  if (isUnexplained)
    return missed(
      'A hash fails, and the debugger did not find all that changed. Open it in the debugger to search harder or to give the sender’s copy.',
    );
  const change = report.unsignedChanges.find((change) => change.m === m);
  if (change) return found(`The debugger found it. ${change.headline}`);
  const problem = firstProblem(report);
  if (problem) return found(`The debugger reports ${problem.message}.`);
  return missed(isBodyUnchecked(report, i) ? HIDDEN : 'Nothing fails, because a later hop undid the change.');
}
