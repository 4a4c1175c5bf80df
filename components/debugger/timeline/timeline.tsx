'use client';

import { Fragment } from 'react';
import { fieldIdOf } from '@/lib/report/check-names';
import type { FindingReport, Report } from '@/lib/report/schema';
import { LinkButton } from '../remark';
import { useReportContext } from '../state/report-context';
import { Card, ChipRow, TimelineItem } from './card';
import { Chip } from './chips';
import { FoldedHop, HopCard, InstanceRow, isEnvelopeCheck } from './hop';

// More hops than this do not fit one line of a laptop's screen as whole cards.
const MOST_CARDS = 3;
const MOST_WITH_DOMAINS = 10;

interface Props {
  onSelect?: (() => void) | undefined;
}

/** A relay that is the first suspect of a change. Its card is dashed, because the relay is only inferred. */
function UnsignedHop({ index }: { index: number }) {
  const { report, unsigned, select } = useReportContext();
  return (
    <TimelineItem>
      <Card title="Unsigned hop" tooltip={report.unsignedChanges[index]?.headline} dashed current={unsigned === index}>
        <span className="text-xs leading-6">
          <LinkButton onClick={() => select({ unsigned: index, tab: 'changes' })}>See what it changed</LinkButton>
        </span>
      </Card>
    </TimelineItem>
  );
}

function Dkim1Card({ onSelect }: Props) {
  return (
    <Card title="DKIM1">
      <ChipRow>
        {useReportContext().report.dkim1.map(({ id, domain, result, message, body, validAt }) => (
          <Fragment key={id}>
            <Chip
              location={`${id}.${body.state === 'fail' ? 'body' : 'header'}`}
              status={result}
              label={domain.slice(0, 40) || 'no domain'}
              name={`DKIM1 ${domain}`}
              title={message ?? undefined}
              onSelect={onSelect}
            />
            {validAt && <span className="text-muted mr-1 text-xs">held at m={validAt.m}</span>}
          </Fragment>
        ))}
      </ChipRow>
    </Card>
  );
}

/** Of several recipients, one that fails is the one to show. */
function envelopeFindings({ signatures }: Report): FindingReport[] {
  const findings = new Map<string, FindingReport>();
  for (const finding of signatures.at(-1)?.checks ?? []) {
    if (isEnvelopeCheck(finding) && findings.get(finding.code)?.state !== 'fail') findings.set(finding.code, finding);
  }
  return [...findings.values()];
}

/** The hops from author to receiver, with the state of every hash and signature. */
export function Timeline({ onSelect }: Props) {
  const { report, check, unsigned } = useReportContext();
  const { signatures, instances, dkim1, unsignedChanges } = report;
  const selected = fieldIdOf(check ?? '');
  const notSigned = instances.filter(({ signedBy }) => signedBy === null);
  const envelope = envelopeFindings(report);
  const hasChain = signatures.length + instances.length > 0;
  const positionOf = (i: number | null) => signatures.findLastIndex((signature) => i === null || signature.i === i);
  const unsignedAfter = (position: number) =>
    unsignedChanges.map(
      ({ after }, index) => positionOf(after) === position && <UnsignedHop key={index} index={index} />,
    );
  const firstSuspect = report.blame[0]?.suspects[0];

  return (
    <ol aria-label="Hops" className="flex max-h-56 flex-wrap gap-1 overflow-y-auto p-1.5 max-sm:max-h-none">
      {!hasChain && (
        <TimelineItem hasArrow={false}>
          <Dkim1Card onSelect={onSelect} />
        </TimelineItem>
      )}
      {signatures.map((signature, index) => {
        // A signature with a repeated number has another id, and gets no instances.
        const own =
          signature.id === `i${signature.i}` ? instances.filter(({ signedBy }) => signedBy === signature.i) : [];
        const hop = { signature, instances: own, onSelect };
        const isSelected = selected === signature.id || own.some(({ id }) => id === selected);
        const isTiny = signatures.length > MOST_WITH_DOMAINS;
        const isSuspect = firstSuspect?.party === 'hop' && firstSuspect.i === signature.i;
        const isFolded = signatures.length > MOST_CARDS && !isSelected && !isSuspect;
        return (
          <Fragment key={signature.id}>
            <TimelineItem hasArrow={index > 0 && !isTiny} isWide={!isFolded}>
              {isFolded ? (
                <FoldedHop {...hop} isTiny={isTiny} />
              ) : (
                <HopCard {...hop} current={isSelected && unsigned === null} />
              )}
            </TimelineItem>
            {unsignedAfter(index)}
          </Fragment>
        );
      })}
      {notSigned.length > 0 && (
        <TimelineItem hasArrow={signatures.length > 0}>
          <Card title="Not signed" current={notSigned.some(({ id }) => id === selected)}>
            {notSigned.map((instance) => (
              <InstanceRow key={instance.id} instance={instance} onSelect={onSelect} />
            ))}
          </Card>
        </TimelineItem>
      )}
      {unsignedAfter(-1)}
      {envelope.length > 0 && (
        <TimelineItem>
          <Card title="Received" tooltip="The real envelope">
            <ChipRow>
              {envelope.map(({ label, state, location, detail }) => (
                <Chip key={label} location={location} status={state} label={label} title={detail} onSelect={onSelect} />
              ))}
            </ChipRow>
          </Card>
        </TimelineItem>
      )}
      {hasChain && dkim1.length > 0 && (
        <TimelineItem hasArrow={false}>
          <Dkim1Card onSelect={onSelect} />
        </TimelineItem>
      )}
    </ol>
  );
}
