'use client';
import { fieldIdOf, stateWord } from '@/lib/report/check-names';
import type { FindingReport } from '@/lib/report/schema';
import { type Status, StatusIcon, TONES } from '../../ui/status';
import { useHighlight } from '../state/highlight';
import { useInspection } from '../state/inspection';

interface ChipProps {
  location: string;
  status: Status;
  label: string;
  name?: string;
  title?: string;
  onSelect?(): void;
}

export function Chip({ location, status, label, name = label, title, onSelect }: ChipProps) {
  const { check, select } = useInspection();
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
    .map(({ label, state, location, detail }) => (
      <Chip
        key={label}
        location={location}
        status={state}
        label={label === 'From' ? label : label.toLowerCase()}
        title={detail}
        onSelect={onSelect}
      />
    ));
}

/** A field's ill form or unusable recipe, which no hash or signature shows. */
export function FormChip({ id, onSelect }: { id: string; onSelect?(): void }) {
  const isOfForm = (code: string) =>
    /^(?:instance|recipe|null-recipe|exploded-first|too-many|signature-(?:syntax|tag|duplicated)|.*-duplicated|hash-algorithm)/.test(
      code,
    );
  const problem = useInspection().report.problems.find(
    ({ location, code }) => fieldIdOf(location) === id && isOfForm(code) && code !== 'instance-unsigned',
  );
  if (!problem) return null;
  const label = problem.code.includes('recipe') ? 'recipe' : 'form';
  return (
    <Chip
      location={problem.location.includes('.') ? problem.location : `${id}.form`}
      status={problem.state}
      label={label}
      title={problem.detail}
      onSelect={onSelect}
    />
  );
}
