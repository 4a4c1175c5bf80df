// Turns a DKIM2 verification into the report's fields.
import { shorten } from '../base/words.ts';
import type { Problem } from '../protocol/dkim2/problems.ts';
import { isUnknown, type Unknown } from '../protocol/dkim2/revisions.ts';
import type { Verification } from '../protocol/dkim2/verify.ts';
import type { KeyRing } from '../protocol/keys/ring.ts';
import { describeInstance, describeSignature, locationOf } from './describe-fields.ts';
import { isProvisional } from './provisional.ts';
import type { Report } from './schema.ts';

const MOST_PROBLEMS = 500;

export const describeProblems = (problems: readonly Problem[]): Report['problems'] =>
  problems.slice(0, MOST_PROBLEMS).map(({ code, state, message, detail, section, location, part, keyName }) => ({
    code,
    state,
    message: shorten(message, 1500),
    detail: shorten(detail, 1500),
    section,
    location: locationOf(location, part),
    keyName: keyName ?? null,
  }));

/** The draft's standard string for the result. `incomplete` has none, and gets a sentence on what was not checked. */
export function resultMessage({ result, problems, revisions, signatures }: Verification): string | null {
  if (result !== 'incomplete') return problems[0] ? shorten(problems[0].message, 1500) : null;
  const [top] = revisions;
  const missing = [top?.fields, top?.body].find((part): part is Unknown => part !== undefined && isUnknown(part));
  if (missing) return `INCOMPLETE: nothing failed, but ${missing.why}`;
  if (signatures.some(({ state }) => state !== 'pass'))
    return 'INCOMPLETE: nothing failed, but a signature was not checked';
  return 'INCOMPLETE: nothing failed, but not everything could be checked';
}

const describeResult = (verification: Verification) => ({
  result: verification.result,
  message: resultMessage(verification),
  provisional: isProvisional(verification),
  problems: describeProblems(verification.problems),
});

export async function describeVerification(verification: Verification) {
  const why = (part: object) => (isUnknown(part) ? part.why : null);
  return {
    ...describeResult(verification),
    instances: verification.instances.map((check) => describeInstance(check, verification)),
    signatures: await Promise.all(verification.signatures.map((check) => describeSignature(check, verification))),
    revisions: verification.revisions
      .map(({ m, fields, body }) => ({ m, header: why(fields), body: why(body) }))
      .reverse(),
  } satisfies Partial<Report>;
}

/** Enough for a table's row: the result, and who signed, without each signature's tags, values and checks. */
export async function describeBriefly(verification: Verification) {
  const withoutFindings = { ...verification, findings: [] };
  const signatures = verification.signatures.map((check) =>
    describeSignature({ ...check, items: [], signature: { ...check.signature, tags: [] } }, withoutFindings),
  );
  return { ...describeResult(verification), signatures: await Promise.all(signatures) } satisfies Partial<Report>;
}

/** Sorted, since the order in which look-ups start is not part of the result. */
export const describeKeys = ({ answers }: KeyRing): Report['keys'] =>
  [...answers]
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([name, answer]) => ({
      name,
      origin: answer?.origin ?? 'dns',
      records: answer && 'records' in answer ? answer.records : null,
      error: answer && 'error' in answer ? answer.error : null,
    }));
