// Which of a report's problems a break at one hop can cause. With several breaks, the chain's first may be another's.
import { CATALOGUE, type CatalogueEntry } from '../causes/catalogue/catalogue.ts';
import { fieldIdOf } from '../report/check-names.ts';
import type { Report } from '../report/schema.ts';
import { type BreakageId, isMistake, type TAMPERINGS } from './breakages.ts';
import type { HashedPart } from './unsigned-hop.ts';

type Problems = Report['problems'];

/** A check that a break makes fail. */
export type Target = CatalogueEntry['check'] | 'custody' | 'presence';

const TARGETS: Record<keyof typeof TAMPERINGS, Target> = {
  'tamper-body': 'body',
  'tamper-subject': 'header',
  'tamper-signature': 'signature',
  'tamper-strip': 'presence',
  replay: 'custody',
};

/** `changed` is what an edit by hand has changed. */
export function targetsOf(id: BreakageId, changed: readonly HashedPart[]): readonly Target[] {
  if (id === 'by-hand') return changed;
  return [isMistake(id) ? CATALOGUE[id].check : TARGETS[id]];
}

const inField = ({ problems }: Report, id: string, codes: RegExp): Problems =>
  problems.filter(({ code, location }) => fieldIdOf(location) === id && codes.test(code));

export const hashProblems = ({ problems }: Report, m: number, part: HashedPart): Problems =>
  problems.filter(({ location }) => location === `m${m}.${part}`);

/** A signature leaves a gap in the numbers, unless it was the last. Then the one before it seems to be the last. */
function removalProblems(report: Report, i: number): Problems {
  const gap = inField(report, `i${i}`, /^signature-missing$/);
  const top = report.signatures.at(-1)?.i ?? 0;
  if (top > i) return gap;
  const unsigned = report.problems.filter(({ code }) => code === 'instance-unsigned');
  return [...gap, ...unsigned.toReversed(), ...inField(report, `i${top}`, /^(?:mail-from|rcpt-to|nd-unexpected)/)];
}

/** The problems in one check of the hop that signs as `i`, the most telling first. */
export function problemsIn(report: Report, target: Target, i: number): Problems {
  const m = report.signatures.find((signature) => signature.i === i)?.m ?? 0;
  switch (target) {
    case 'header':
    case 'body':
      return hashProblems(report, m, target);
    case 'recipe':
      return [...inField(report, `m${m}`, /^recipe-/), ...inField(report, `m${m - 1}`, /-mismatch$/)];
    case 'signature':
      return inField(report, `i${i}`, /^(?:key|signature|no-signature)-/);
    case 'custody':
      return [
        ...inField(report, `i${i}`, /^(?:rcpt-to|nd)-mismatch$/),
        ...inField(report, `i${i + 1}`, /-rt-mismatch$/),
      ];
    case 'presence':
      return removalProblems(report, i);
  }
}
