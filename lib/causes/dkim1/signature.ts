// Explains a DKIM1 signature that fails. Changes already proven by DKIM2 hashes are tried first, and not reported
// twice.
import { lowerAscii } from '../../base/octets.ts';
import { type Content, isKnown } from '../../protocol/dkim2/revisions.ts';
import { addCheck, changesContentFields, type Diagnosis, type DiagnosisRun, isHopChange } from '../diagnosis.ts';
import { explainFailure, headerContext } from '../mismatch/find-cause.ts';
import type { Repair } from '../mismatch/find-changes.ts';
import { type FailedCheck, recordCause } from '../mismatch/record.ts';
import { passes } from '../search/search.ts';
import { dkim1BodyTarget, dkim1HeaderTarget } from '../targets/dkim1.ts';
import type { Target } from '../targets/target.ts';
import { fieldsOf } from '../undo/change.ts';
import { signingKey } from './key.ts';
import { type Dkim1Case, type KnownVersion, likeliestVersion } from './versions.ts';

interface PartResult {
  /** With this part's changes undone. */
  content: Content;
  result: 'unchanged' | 'unexplained' | Repair;
  found: Diagnosis[];
}

type Blame = Pick<FailedCheck, 'signer' | 'period' | 'isAsReceived' | 'asFound'>;

/** Adds a failed check to the diagnoses that broke it. A change to a field that it does not sign did not break it. */
function shareCauses(target: Target, undone: readonly Diagnosis[]): void {
  const isCovered = (name: string) => target.header?.covers(lowerAscii(name)) ?? true;
  for (const diagnosis of undone) {
    const named = fieldsOf(diagnosis.changes ?? []);
    const fields = named.length ? named : ['Content-Type', 'Content-Transfer-Encoding'];
    if (fields.some(isCovered)) addCheck(diagnosis, target.id);
  }
}

async function explainPart(
  target: Target | null,
  content: Content,
  body: PartResult['result'],
  blame: Blame,
  run: DiagnosisRun,
): Promise<PartResult> {
  if (!target?.input(content)) return { content, result: 'unexplained', found: [] };
  if (await passes(target, content)) return { content, result: 'unchanged', found: [] };
  const cause = await explainFailure(target, content, headerContext(body, run), run);
  if (!cause) {
    run.markUnexplained(target.id);
    return { content, result: 'unexplained', found: [] };
  }
  const found = recordCause(cause, { target, content, ...blame }, run);
  return {
    content: (cause.repair ?? cause.alternative)?.content ?? content,
    result: cause.repair ?? 'unchanged',
    found,
  };
}

const isSameContent = (a: Content, b: Content): boolean => a.fields === b.fields && a.body === b.body;

function recordHop(
  version: KnownVersion,
  before: Content,
  diagnoses: Diagnosis[],
  period: string,
  { hops }: DiagnosisRun,
): void {
  // If DKIM2 found a hop at this version, these changes are that hop's too: DKIM2 did not hash them or could not prove
  // them.
  const known = hops.find((hop) => isSameContent(hop.before, version.content) && hop.m !== null);
  if (known) {
    known.before = before;
    known.diagnoses.push(...diagnoses);
    return;
  }
  // If a known hop ends at this version, these changes are among the ones already listed for it.
  const isInsideAnother = hops.some(({ after }) => isSameContent(after, version.content));
  if (diagnoses.length && !isInsideAnother)
    hops.push({ m: version.m, period, before, after: version.content, diagnoses });
}

/** Explains one signature. If that proves an earlier version of the message, it is added to `dkim1.versions`. */
export async function diagnoseDkim1(dkim1: Dkim1Case, run: DiagnosisRun): Promise<void> {
  const { check, id, versions } = dkim1;
  const { signature } = check;
  if (check.result === 'pass' || !signature.algorithm) return;
  const key = await signingKey(dkim1, run);
  const isBroken = check.body === 'fail' || check.header === 'fail' || key !== check.key;
  const version = isBroken ? await likeliestVersion(dkim1, key) : undefined;
  if (!version) return;

  const signer = signature.domain ?? 'the signer';
  const blame = {
    signer,
    period: `after ${signer} signed`,
    isAsReceived: version.m === versions[0]?.m,
    asFound: version.content,
  };
  const targets = { body: dkim1BodyTarget(signature, id), header: key && dkim1HeaderTarget(signature, key, id) };
  const body = await explainPart(targets.body, version.content, 'unchanged', blame, run);
  // Undoing the body's changes also guesses the Content fields. Drop that guess if it breaks a header that passed.
  const keepsFields =
    targets.header && !(await passes(targets.header, body.content)) && (await passes(targets.header, version.content));
  const start = keepsFields ? { ...body.content, fields: version.content.fields } : body.content;
  const bodyResult = isKnown(start.body) ? body.result : 'unexplained';
  const header = await explainPart(targets.header, start, bodyResult, blame, run);

  const inBoth = start.fields === version.content.fields ? [] : body.found.filter(changesContentFields);
  const undone = {
    body: [...version.undone.body, ...body.found],
    header: [...version.undone.header, ...inBoth, ...header.found],
  };
  if (targets.body && check.body === 'fail' && body.result !== 'unexplained') shareCauses(targets.body, undone.body);
  if (targets.header && check.header === 'fail' && header.result !== 'unexplained')
    shareCauses(targets.header, undone.header);
  if (isSameContent(header.content, version.content)) return;
  recordHop(version, header.content, [...body.found, ...header.found].filter(isHopChange), blame.period, run);
  versions.splice(versions.indexOf(version) + 1, 0, { ...version, content: header.content, undone, isRepaired: true });
}
