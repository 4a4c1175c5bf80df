'use client';
import { blameOfHop, blameWord, recipeState, suspectSentences } from '@/lib/report/blame';
import { fieldIdOf, stateWord } from '@/lib/report/check-names';
import type { FindingReport, InstanceReport } from '@/lib/report/schema';
import { type Status, StatusIcon, TONES } from '../../ui/status';
import { useHighlight } from '../state/highlight';
import { useReportContext } from '../state/report-context';

interface ChipProps {
  location: string;
  status: Status;
  label: string;
  name?: string;
  title?: string;
  onSelect?(): void;
}

export function Chip({ location, status, label, name = label, title, onSelect }: ChipProps) {
  const { check, select } = useReportContext();
  const { 'data-highlight': _isOn, ...highlight } = useHighlight()(location);
  const { text, soft } = TONES[status];
  return (
    <button
      type="button"
      aria-label={`${name}: ${stateWord(status)}`}
      aria-pressed={check === location}
      title={title}
      onClick={() => {
        select({ check: location });
        onSelect?.();
      }}
      className={`aria-pressed:ring-accent inline-flex h-6 items-center gap-1 rounded px-1.5 text-xs whitespace-nowrap hover:ring-1 hover:ring-current aria-pressed:ring-2 ${soft} ${text}`}
      {...highlight}
    >
      <StatusIcon status={status} size={13} />
      <span className="text-ink">{label}</span>
      <span className="font-semibold">{stateWord(status)}</span>
    </button>
  );
}

export function FaultChips({ checks, onSelect }: { checks: FindingReport[]; onSelect?(): void }) {
  const faults = new Map(
    checks.filter(({ state }) => state !== 'pass' && state !== 'unchecked').map((finding) => [finding.label, finding]),
  );
  return [...faults.values()]
    .slice(0, 3)
    .map(({ code, label, state, location, detail }) => (
      <Chip
        key={label}
        location={location}
        status={state}
        label={code === 'from' ? label : label.toLowerCase()}
        title={detail}
        onSelect={onSelect}
      />
    ));
}

/** The problem codes that are about how a field is written. */
const FORM_CODE_PREFIXES = [
  'instance',
  'exploded-first',
  'too-many',
  'signature-syntax',
  'signature-tag',
  'hash-algorithm',
];

function isFormProblem(code: string): boolean {
  if (code === 'instance-unsigned') return false;
  return code.endsWith('-duplicated') || FORM_CODE_PREFIXES.some((prefix) => code.startsWith(prefix));
}

/** Shows that a field is ill-formed, which the chips for hashes and signatures do not. */
export function FormChip({ id, onSelect }: { id: string; onSelect?(): void }) {
  const { problems } = useReportContext().report;
  const problem = problems.find(({ location, code }) => fieldIdOf(location) === id && isFormProblem(code));
  if (!problem) return null;
  return (
    <Chip
      location={problem.location.includes('.') ? problem.location : `${id}.form`}
      status={problem.state}
      label="form"
      title={problem.detail}
      onSelect={onSelect}
    />
  );
}

/** Shows whether a recipe rebuilds the revision below. If it is at fault, a click shows why. */
export function RecipeChip({
  instance: { id, m },
  onSelect,
}: {
  instance: InstanceReport;
  onSelect?: (() => void) | undefined;
}) {
  const { report, select } = useReportContext();
  const recipe = recipeState(report, m);
  if (!recipe) return null;
  const entry = report.blame.find((each) => each.recipe === m);
  const open = () => {
    if (entry && report.diagnoses.length) select({ tab: 'why', check: entry.checks[0] });
    onSelect?.();
  };
  return (
    <Chip
      location={`${id}.r`}
      status={recipe.state}
      label="recipe"
      name={`m=${m} recipe`}
      title={recipe.detail}
      onSelect={open}
    />
  );
}

/** Marks the hop that is the first suspect of a fault. */
export function SuspectMark({ i }: { i: number }) {
  const entry = blameOfHop(useReportContext().report, i);
  if (!entry) return null;
  return (
    <span
      title={suspectSentences(entry).join('\n')}
      className="border-fail text-fail rounded-full border px-1.5 text-xs font-semibold whitespace-nowrap"
    >
      {blameWord(entry)}
    </span>
  );
}
