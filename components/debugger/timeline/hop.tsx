'use client';

import { listed } from '@/lib/base/words';
import { recipeState } from '@/lib/report/blame';
import { checkName, fieldIdOf, stateWord } from '@/lib/report/check-names';
import type { FindingReport, InstanceReport, SignatureReport } from '@/lib/report/schema';
import { shownHashState } from '@/lib/report/shown-hash-state';
import { type Status, StatusIcon, TONES } from '../../ui/status';
import { useReportContext } from '../state/report-context';
import { Card, ChipRow } from './card';
import { Chip, FaultChips, FormChip, RecipeChip, SuspectMark } from './chips';

const ENVELOPE_CHECKS = ['mail-from', 'rcpt-to', 'envelope'];

/** These compare the last signature with the real envelope, and get a card of their own. */
export const isEnvelopeCheck = ({ code }: FindingReport): boolean => ENVELOPE_CHECKS.includes(code);

const WORST_FIRST: Status[] = ['fail', 'permerror', 'temperror', 'unchecked'];

export interface HopProps {
  signature: SignatureReport;
  /** The instances that this signature is the first to cover. */
  instances: InstanceReport[];
  onSelect?: (() => void) | undefined;
}

export function InstanceRow({ instance, onSelect }: { instance: InstanceReport; onSelect?: (() => void) | undefined }) {
  const { id, m, checks } = instance;
  return (
    <ChipRow name={`m=${m}`}>
      {(['header', 'body'] as const).map((part) => (
        <Chip
          key={part}
          location={`${id}.${part}`}
          status={shownHashState(instance, instance[part])}
          label={part}
          name={checkName(`${id}.${part}`)}
          onSelect={onSelect}
        />
      ))}
      <RecipeChip instance={instance} onSelect={onSelect} />
      <FormChip id={id} onSelect={onSelect} />
      <FaultChips checks={checks} onSelect={onSelect} />
    </ChipRow>
  );
}

const routeOf = ({ domain, nextDomain, rcptTo }: SignatureReport): string =>
  nextDomain ? `${domain} hands over to ${nextDomain}` : `${domain} sent it to ${listed(rcptTo)}`;

/** A hop with the state of its signature and of each of its hashes. */
export function HopCard({ signature, instances, current, onSelect }: HopProps & { current: boolean }) {
  const { id, i, domain, checks, m } = signature;
  const signatureRow = (
    <ChipRow name={`i=${i}`}>
      <Chip
        location={`${id}.signature`}
        status={signature.signature}
        label="signature"
        name={checkName(`${id}.signature`)}
        onSelect={onSelect}
      />
      <FormChip id={id} onSelect={onSelect} />
      <FaultChips checks={checks.filter((finding) => !isEnvelopeCheck(finding))} onSelect={onSelect} />
      <SuspectMark i={i} />
    </ChipRow>
  );
  return (
    <Card title={domain ?? 'unreadable domain'} tooltip={routeOf(signature)} aside={signatureRow} current={current}>
      {instances.map((instance) => (
        <InstanceRow key={instance.id} instance={instance} onSelect={onSelect} />
      ))}
      {!instances.length && m !== null && (
        <span className="text-muted text-xs leading-6">No new revision: signs m={m}</span>
      )}
    </Card>
  );
}

/** A hop of a long chain, folded to its worst state. A click selects it, which unfolds it. */
export function FoldedHop({ signature, instances, isTiny, onSelect }: HopProps & { isTiny: boolean }) {
  const { report, select } = useReportContext();
  const { id, i, domain } = signature;
  const ids = [id, ...instances.map((instance) => instance.id)];
  const problems = report.problems.filter(({ location }) => ids.includes(fieldIdOf(location)));
  const states = [
    signature.signature,
    ...instances.flatMap(({ header, body }) => [header, body]),
    ...instances.map(({ m }) => (recipeState(report, m)?.state === 'fail' ? 'fail' : 'pass')),
    ...problems.map(({ state }) => state),
  ];
  const status = WORST_FIRST.find((state) => states.includes(state)) ?? 'pass';
  const open = () => {
    select({ check: problems[0]?.location ?? `${id}.signature` });
    onSelect?.();
  };
  return (
    <button
      type="button"
      aria-label={`${domain} (i=${i}): ${stateWord(status)}`}
      title={routeOf(signature)}
      onClick={open}
      className={`flex flex-col justify-center rounded-md px-1.5 py-0.5 text-xs hover:ring-1 hover:ring-current ${isTiny ? '' : 'self-stretch'} ${TONES[status].soft} ${TONES[status].text}`}
    >
      {!isTiny && <span className="text-ink max-w-32 truncate font-semibold">{domain}</span>}
      <span className="flex items-center gap-1 whitespace-nowrap">
        <StatusIcon status={status} size={12} />
        <span className="text-ink font-mono">i={i}</span>
        <span className="font-semibold">{stateWord(status)}</span>
      </span>
    </button>
  );
}
