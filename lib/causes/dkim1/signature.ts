// Explains a DKIM1 signature that fails. Changes already proven by DKIM2 hashes are tried first, and not reported
// twice.
import { lowerAscii } from '../../base/octets.ts';
import { type Content, isKnown } from '../../protocol/dkim2/revisions.ts';
import {
  addCheck,
  changesContentFields,
  type DiagnosisRun,
  type Failure,
  type Finding,
  type Place,
} from '../diagnosis.ts';
import { findCause, headerContext } from '../mismatch/find-cause.ts';
import type { Undone } from '../mismatch/find-changes.ts';
import { recordCause } from '../mismatch/record.ts';
import { takeSentBody } from '../mismatch/sent-copy.ts';
import { passes } from '../search/search.ts';
import { dkim1BodyTarget, dkim1HeaderTarget } from '../targets/dkim1.ts';
import type { PartTarget, Target } from '../targets/target.ts';
import { fieldsOf } from '../undo/change.ts';
import { signingKey } from './key.ts';
import { type Dkim1Case, type KnownVersion, likeliestVersion } from './versions.ts';

interface PartResult {
  /** With this part's changes undone. */
  content: Content;
  result: 'unchanged' | 'unexplained' | Undone;
  /** Set when changes were found. */
  failure?: Failure;
}

/** Adds a failed check to the changes that broke it. A change to a field that it does not sign did not break it. */
function shareCauses(target: Target, undone: readonly Finding[]): void {
  const isCovered = (name: string) => target.header?.covers(lowerAscii(name)) ?? true;
  for (const finding of undone) {
    const named = fieldsOf(finding.changes ?? []);
    const fields = named.length ? named : ['Content-Type', 'Content-Transfer-Encoding'];
    if (fields.some(isCovered)) addCheck(finding, target.id);
  }
}

async function explainPart(
  target: PartTarget | null,
  content: Content,
  body: PartResult['result'],
  { check, index, versions, version }: Dkim1Case & { version: KnownVersion },
  run: DiagnosisRun,
): Promise<PartResult> {
  if (!target?.input(content)) return { content, result: 'unexplained' };
  if (await passes(target, content)) return { content, result: 'unchanged' };
  const { sent, budget } = run;
  const place: Place = { kind: 'dkim1', index, part: target.part, isAsReceived: version.m === versions[0]?.m };
  const fromCopy = sent && target.part === 'body' ? await takeSentBody(target, content, sent, budget) : null;
  const context = headerContext(body, sent?.fields ?? null);
  const cause = await findCause(
    { target, content, context, steps: null, fromCopy, isHeaderIntact: check.header === 'pass' },
    run,
  );
  if (!cause) {
    // What breaks a DKIM2 hash of this part breaks this one too.
    const above = run.failures.find(({ checks }) =>
      checks.some((id) => id === `m${version.m}.${target.part}` && run.unexplained.includes(id)),
    );
    run.addUnexplained(place, target.id, above).found ??= content;
    return { content, result: 'unexplained' };
  }
  const failure = recordCause(cause, { target, place, content, asFound: version.content }, run);
  if (!cause.undone) return { content, result: 'unchanged' };
  return { content: cause.undone.content, result: failure.mistakes.length ? 'unchanged' : cause.undone, failure };
}

const isSameContent = (a: Content, b: Content): boolean => a.fields === b.fields && a.body === b.body;

function recordChanges(
  version: KnownVersion,
  before: Content,
  failures: Failure[],
  { changeSets }: DiagnosisRun,
): void {
  // If DKIM2 found changes to this version, these were made with them: DKIM2 did not hash them or could not prove them.
  const known = changeSets.find((set) => isSameContent(set.before, version.content) && set.m !== null);
  // If known changes end at this version, these are among them.
  const around = changeSets.find(({ after }) => isSameContent(after, version.content));
  for (const failure of failures) failure.partOf = (known ?? around)?.failures[0];
  if (known) {
    known.before = before;
    known.failures.push(...failures);
  } else if (failures.length && !around) changeSets.push({ m: version.m, before, after: version.content, failures });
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

  const targets = { body: dkim1BodyTarget(signature, id), header: key && dkim1HeaderTarget(signature, key, id) };
  const body = await explainPart(targets.body, version.content, 'unchanged', { ...dkim1, version }, run);
  // Undoing the body's changes also guesses the Content fields. Drop that guess if it breaks a header that passed.
  const keepsFields =
    targets.header && !(await passes(targets.header, body.content)) && (await passes(targets.header, version.content));
  const start = keepsFields ? { ...body.content, fields: version.content.fields } : body.content;
  const bodyResult = isKnown(start.body) ? body.result : 'unexplained';
  const header = await explainPart(targets.header, start, bodyResult, { ...dkim1, version }, run);

  const [inBody = [], inHeader = []] = [body.failure?.changes, header.failure?.changes];
  const inBoth = start.fields === version.content.fields ? [] : inBody.filter(changesContentFields);
  const undone = {
    body: [...version.undone.body, ...inBody],
    header: [...version.undone.header, ...inBoth, ...inHeader],
  };
  if (targets.body && check.body === 'fail' && body.result !== 'unexplained') shareCauses(targets.body, undone.body);
  if (targets.header && check.header === 'fail' && header.result !== 'unexplained')
    shareCauses(targets.header, undone.header);
  if (isSameContent(header.content, version.content)) return;
  recordChanges(
    version,
    header.content,
    [body, header].flatMap(({ failure }) => failure ?? []),
    run,
  );
  versions.splice(versions.indexOf(version) + 1, 0, { ...version, content: header.content, undone, isRepaired: true });
}
