// Reads the report's `blame`. Every sentence, chip and table cell that names a party takes it from here.
import { listed } from '../base/words.ts';
import type { CheckState, Result } from '../protocol/dkim2/problems.ts';
import { checkName, fieldIdOf } from './check-names.ts';
import type { Report } from './schema.ts';

export type BlameEntry = Report['blame'][number];

/** The fault that broke a check, or that caused the problem at a location. */
export const blameFor = ({ blame }: Report, check: string | null | undefined): BlameEntry | undefined =>
  blame.find(({ checks }) => checks.includes(check ?? ''));

export const brokenChecks = ({ checks }: BlameEntry): string => listed([...new Set(checks.map(checkName))], 4);

/** "list.example (i=2): its recipe does not rebuild m=1." */
export const suspectSentences = ({ suspects }: BlameEntry): string[] =>
  suspects.map(({ name, reason }) => `${name}: ${reason}.`);

/** Only a sole suspect is said to be at fault. */
export const blameWord = ({ suspects }: BlameEntry): string => (suspects.length > 1 ? 'first suspect' : 'at fault');

/** The first suspect of each fault. */
export const partiesAtFault = ({ blame }: Report): string[] => [
  ...new Set(
    blame.flatMap(({ suspects: [first, second] }) => (first ? `${second ? 'probably ' : ''}${first.name}` : [])),
  ),
];

/** The fault for which a hop is the first suspect. */
export const blameOfHop = ({ blame }: Report, i: number): BlameEntry | undefined =>
  blame.find(({ suspects: [first] }) => first?.i === i && first.party === 'hop');

/** Whether a diagnosis names the cause of a fault, and with it the first suspect. */
export const hasDiagnosis = ({ checks }: BlameEntry, { diagnoses, unexplained }: Report): boolean =>
  diagnoses.some((diagnosis) => diagnosis.checks.some((check) => checks.includes(check))) &&
  !unexplained?.checks.some((check) => checks.includes(check));

export interface RecipeState {
  state: CheckState | Result;
  detail: string;
}

/** Whether the recipe of an instance rebuilds the revision below it. Null when it has none, and needs none. */
export function recipeState(report: Report, m: number): RecipeState | null {
  const [own, below] = [m, m - 1].map((number) => report.instances.find((instance) => instance.m === number));
  const problem = report.problems.find(
    ({ code, location }) => fieldIdOf(location) === own?.id && code.includes('recipe'),
  );
  if (problem?.code.startsWith('null-recipe')) return problem;
  if (report.blame.some(({ recipe }) => recipe === m))
    return { state: 'fail', detail: problem?.detail ?? `It does not rebuild m=${m - 1}.` };
  if (!own?.recipe) return null;
  if (problem && problem.code !== 'recipe-range') return problem;
  if (!below) return { state: 'unchecked', detail: 'No hash covers what it rebuilds.' };
  const holds = (part: 'header' | 'body') => {
    if (below[part] === 'pass') return true;
    // It also did its work if the hash fails only through a newer fault, or through its own signer's mistake.
    const entry = blameFor(report, `${below.id}.${part}`);
    const [first] = entry?.suspects ?? [];
    const isElsewhere =
      entry?.checks.includes(`${own.id}.${part}`) || (first?.party === 'hop' && first.i === below.signedBy);
    return entry && isElsewhere && hasDiagnosis(entry, report);
  };
  return holds('header') && holds('body')
    ? { state: 'pass', detail: `It rebuilds m=${m - 1}.` }
    : { state: 'unchecked', detail: `Whether it rebuilds m=${m - 1} could not be told.` };
}
