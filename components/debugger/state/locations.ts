// Works out what is selected in a report. A location, such as `m2.body` or `i1.mf`, names a part of the report.
import { fieldIdOf } from '@/lib/report/check-names';
import type { Report } from '@/lib/report/schema';
import type { CaseView } from '@/lib/share/case';

/** Every hash and signature, in the order of the path. */
export const allChecks = ({ instances, signatures, dkim1 }: Report): string[] => [
  ...instances.flatMap(({ id }) => [`${id}.header`, `${id}.body`]),
  ...signatures.map(({ id }) => `${id}.signature`),
  ...dkim1.flatMap(({ id }) => [`${id}.header`, `${id}.body`]),
];

/** The check at a location, or else the first of the same field. */
export function checkAt(report: Report, location: string | undefined): string | undefined {
  const checks = allChecks(report);
  return (
    checks.find((check) => check === location) ?? checks.find((check) => fieldIdOf(check) === fieldIdOf(location ?? ''))
  );
}

/** The chosen check if the report has it; else the one that decides the verdict; else the newest. */
export function defaultCheck(report: Report, chosen: string | undefined): string | null {
  const [dkim1] = report.dkim1;
  const candidates = [
    chosen,
    report.problems[0]?.location,
    report.instances.at(-1)?.id,
    dkim1?.body.state === 'fail' ? `${dkim1.id}.body` : undefined,
  ];
  return candidates.map((location) => checkAt(report, location)).find(Boolean) ?? allChecks(report)[0] ?? null;
}

/** The `m` of the revision that a location belongs to. */
function revisionOf({ instances, signatures, dkim1, revisions }: Report, location: string): number | null {
  const has = ({ id }: { id: string }) => id === fieldIdOf(location);
  const m = instances.find(has)?.m ?? signatures.find(has)?.m ?? dkim1.find(has)?.validAt?.m;
  return revisions.find((revision) => revision.m === m)?.m ?? null;
}

/** The chosen revision if the report has it; else that of the selected check; else the newest. */
export function shownRevision(report: Report, view: CaseView, check: string | null): number | null {
  const chosen = report.revisions.find(({ m }) => m === view.revision)?.m;
  const ofCheck = check ? revisionOf(report, check) : null;
  return chosen ?? ofCheck ?? report.revisions.at(-1)?.m ?? null;
}

/** Until the user picks a revision, the newest unsigned change is shown: it is why the message fails. */
export function shownUnsignedChange({ unsignedChanges }: Report, view: CaseView): number | null {
  if (view.unsigned !== undefined) return unsignedChanges[view.unsigned] ? view.unsigned : null;
  if (view.revision !== undefined) return null;
  const revisionAt = (index: number) => unsignedChanges[index]?.m ?? 0;
  return [...unsignedChanges.keys()].sort((a, b) => revisionAt(a) - revisionAt(b)).at(-1) ?? null;
}

/** The view after the user selects something. Selecting a check also selects its revision. */
export function nextView(report: Report, view: CaseView, selected: CaseView): CaseView {
  const ofCheck = selected.check ? revisionOf(report, selected.check) : null;
  // A check that comes with a tab is a link such as "Show the proof", which stays on the unsigned change.
  const leavesUnsigned = selected.revision !== undefined || (selected.check !== undefined && !selected.tab);
  const unsigned = leavesUnsigned ? null : shownUnsignedChange(report, view);
  return { ...view, revision: ofCheck ?? view.revision, unsigned: unsigned ?? undefined, ...selected };
}
