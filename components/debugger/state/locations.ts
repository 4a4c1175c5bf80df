// Locations such as `m2.body` and `i1.mf` name the parts of a report.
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

export function revisionOf({ instances, signatures, dkim1, revisions }: Report, location: string): number | null {
  const has = ({ id }: { id: string }) => id === fieldIdOf(location);
  const m = instances.find(has)?.m ?? signatures.find(has)?.m ?? dkim1.find(has)?.validAt?.m;
  return revisions.find((revision) => revision.m === m)?.m ?? null;
}

/** Until the user picks a revision, the newest unsigned change is shown: it is why the message fails. */
export function shownUnsignedChange({ unsignedChanges }: Report, view: CaseView): number | null {
  if (view.unsigned !== undefined) return unsignedChanges[view.unsigned] ? view.unsigned : null;
  const order = (index: number) => unsignedChanges[index]?.m ?? 0;
  const newest = [...unsignedChanges.keys()].sort((a, b) => order(a) - order(b)).at(-1);
  return view.revision === undefined ? (newest ?? null) : null;
}
