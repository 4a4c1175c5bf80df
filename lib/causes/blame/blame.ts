// A matching hash proves what was signed, never who changed it. This step reads the evidence and names the parties.
import type { Problem } from '../../protocol/dkim2/problems.ts';
import { type CheckedMessage, dkim1Id } from '../checked.ts';
import type { DiagnosisResult } from '../diagnose.ts';
import { addCheck, checksOfFailure, type Failure, isExplained } from '../diagnosis.ts';
import { type CopyState, changesByCopy } from './copy.ts';
import { hashSuspects } from './hashes.ts';
import { dkim1FaultSuspects, problemSuspects } from './problems.ts';
import { dkim1Suspects, failingRow, signatureSuspects } from './signatures.ts';
import { type Blame, dkim1Signer, dkim2Signer, inOrder, isSameParty, type Suspect, theCopy } from './suspects.ts';

function fileSuspects(checked: CheckedMessage): Suspect[] {
  const last = checked.verification.chain.signatures.at(-1);
  const signer = last ? dkim2Signer(checked, last) : dkim1Signer(checked, 0);
  return [signer.relayAfter('it rewrote a signature’s own field')];
}

function suspectsOf(failure: Failure, { checked, run }: DiagnosisResult): Suspect[] {
  const { place } = failure;
  if (place.kind === 'file') return fileSuspects(checked);
  if (place.kind === 'signature') return signatureSuspects(failure, place.signature, run.unexplained, checked);
  if (place.kind === 'dkim1') return dkim1Suspects(failure, place, checked);
  const siblings = run.failures.filter((other) => other.place.kind === 'hash' && other.place.m === place.m);
  return hashSuspects(failure, place, siblings, checked);
}

/** Failures that share this name and their first suspect are one fault. */
function siteOf(failure: Failure, { checked, run }: DiagnosisResult): string {
  const { place } = failure;
  if (place.kind === 'hash') return `m${place.m}`;
  if (place.kind === 'dkim1') return `dkim${place.index}`;
  if (place.kind === 'file') return place.kind;
  const isUnexplained = run.unexplained.includes(`${place.signature.id}.signature`);
  return (isUnexplained ? failingRow(place.signature, run.unexplained, checked)[0] : place.signature)?.id ?? '';
}

class BlameList {
  readonly entries: (Blame & { site: string })[] = [];

  add(site: string, suspects: Suspect[], checks: readonly string[], failures: Failure[] = [], recipe?: number): void {
    const [first] = suspects;
    if (!first) return;
    const known = this.entries.find(
      (entry) =>
        entry.site === site && isSameParty(entry.suspects[0], first) && entry.suspects[0]?.fault === first.fault,
    );
    if (!known) {
      this.entries.push({
        site,
        suspects,
        checks: [...checks],
        failures,
        recipe: first.fault === 'recipe' ? recipe : undefined,
      });
      return;
    }
    known.suspects = inOrder(
      known.suspects.map((suspect) => withReasonOf(suspects, suspect)),
      suspects,
    );
    for (const check of checks) addCheck(known, check);
    known.failures.push(...failures);
  }
}

/** A party that is suspected of the same for the header and for the body is suspected of it for the message. */
function withReasonOf(others: readonly Suspect[], suspect: Suspect): Suspect {
  const general = ({ reason }: Suspect) =>
    reason.replace(/the (?:header|body) of /, '').replace(/the (?:header|body)\b/, 'the message');
  const other = others.find((each) => isSameParty(each, suspect));
  return other && other.reason !== suspect.reason && general(other) === general(suspect)
    ? { ...suspect, reason: general(suspect) }
    : suspect;
}

function addFailure(list: BlameList, failure: Failure, result: DiagnosisResult, copy: CopyState): void {
  const { place, partOf, changes, mistakes } = failure;
  const checks = checksOfFailure(failure);
  const whole = partOf && !mistakes.length && list.entries.findLast(({ failures }) => failures.includes(partOf));
  if (whole) {
    list.add(whole.site, whole.suspects, checks, [failure]);
    return;
  }
  const site = siteOf(failure, result);
  const isLostInCopy = copy.mayHaveLostText && 'isAsReceived' in place && place.isAsReceived && !isExplained(failure);
  const suspects = inOrder(isLostInCopy && theCopy(), suspectsOf(failure, result));
  // Only a known mistake is likelier than damage to the user's copy.
  const byCopy = mistakes.length && !failure.rarity ? [] : changesByCopy(failure, copy.end);
  if (byCopy.length) list.add(site, inOrder(theCopy(), place.kind !== 'file' && suspects), checks, [failure]);
  if (!byCopy.length || byCopy.length < changes.length)
    list.add(site, suspects, checks, [failure], place.kind === 'hash' ? place.m + 1 : undefined);
}

const locationOf = ({ location, part }: Problem): string => (part ? `${location.id}.${part}` : location.id);

/** The entry of a failure that also accounts for this problem, if there is one. */
function accountingFor(problem: Problem, { entries }: BlameList): Blame | undefined {
  const { code, location, part = '' } = problem;
  const having = (isWanted: (check: string) => boolean) => entries.find(({ checks }) => checks.some(isWanted));
  if (part === 'signature') return having((check) => check === locationOf(problem));
  if (location.id.startsWith('m') && (part === 'r' || part.startsWith('r.'))) {
    const below = `m${location.number - 1}.${part.startsWith('r.b') ? 'body' : 'header'}`;
    // A sound recipe does not fit a revision that someone else has cut short.
    return (
      entries.find(({ recipe }) => recipe === location.number) ??
      (code === 'recipe-range' ? having((check) => check === below) : undefined)
    );
  }
  if (!/^(?:from|policy)-/.test(code)) return undefined;
  // If the header was changed, From may not be the one that was signed.
  const changesFrom = ({ changes }: Failure) =>
    changes.some((finding) => finding.changes?.some(({ field }) => field?.toLowerCase() === 'from'));
  const isUnexplainedHeader = ({ place, mistakes, changes, recipe }: Failure) =>
    place.kind === 'hash' && place.part === 'header' && !mistakes.length && !changes.length && !recipe;
  const changesFromByRecipe = ({ recipe }: Failure) => recipe?.lists?.has('from');
  return entries.find(({ failures }) =>
    failures.some((each) => changesFrom(each) || isUnexplainedHeader(each) || changesFromByRecipe(each)),
  );
}

/** One entry for each separate fault, explained or not. The one that decides the result comes first. */
export function assignBlame(result: DiagnosisResult, copy: CopyState): Blame[] {
  const { checked, run } = result;
  const { problems } = checked.verification;
  const list = new BlameList();
  for (const failure of run.failures) addFailure(list, failure, result, copy);
  // A copy that stops inside the header may have lost any part of a field.
  const cutCopy = copy.mayHaveLostText && !checked.delivery.message.body.bytes.length && theCopy();
  for (const problem of problems) {
    const entry = accountingFor(problem, list);
    // Time is one fault however many signatures it spoils.
    const site = problem.code === 'expired' ? problem.code : problem.location.id;
    if (entry) addCheck(entry, locationOf(problem));
    else {
      const suspects = inOrder(cutCopy, problemSuspects(problem, checked));
      list.add(site, suspects, [locationOf(problem)], [], problem.location.number);
    }
  }
  for (const [index, { faults }] of checked.dkim1.entries()) {
    const check = `${dkim1Id(index)}.header`;
    const isDiagnosed = run.failures.some(({ checks, mistakes }) => mistakes.length && checks.includes(check));
    for (const fault of faults.filter(({ code }) => !isDiagnosed || !code.startsWith('key-')))
      list.add(`dkim${index}`, dkim1FaultSuspects(fault, index, checked), [check]);
  }
  const locations = problems.map(locationOf);
  const rank = ({ checks }: Blame) =>
    Math.min(...checks.map((check) => (locations.includes(check) ? locations.indexOf(check) : locations.length)));
  return list.entries.sort((a, b) => rank(a) - rank(b));
}
