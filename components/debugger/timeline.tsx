'use client';
import { ArrowRight } from 'lucide-react';
import { type ReactNode, useEffect, useRef } from 'react';
import { checkName, subjectOf } from '@/lib/report/names';
import type { FindingReport, InstanceReport, SignatureReport } from '@/lib/report/schema';
import { Chip, FaultChips, FormChip } from './chips';
import { useInspection } from './state/inspection';

const EDGE = 10;
const ENVELOPE = /^(?:MAIL FROM|RCPT TO|Envelope)$/;

function ChipRow({ name, children }: { name: string; children: ReactNode }) {
  return (
    <div className="flex flex-wrap items-center gap-1.5 sm:flex-nowrap">
      <span className="text-muted min-w-7 font-mono text-xs">{name}</span>
      {children}
    </div>
  );
}

function Stop({
  title,
  note,
  current,
  first,
  children,
}: {
  title: string;
  note?: string;
  current?: boolean;
  first?: boolean;
  children: ReactNode;
}) {
  const stop = useRef<HTMLLIElement>(null);
  useEffect(() => {
    const list = stop.current?.parentElement;
    // Sideways only: scrollIntoView would move the page too.
    if (!current || !list || !stop.current) return;
    const { offsetLeft, offsetWidth } = stop.current;
    list.scrollLeft = Math.min(
      Math.max(list.scrollLeft, offsetLeft + offsetWidth + EDGE - list.clientWidth),
      offsetLeft - EDGE,
    );
  }, [current]);
  return (
    <li ref={stop} className="flex shrink-0 items-center gap-2 max-sm:flex-col max-sm:gap-0.5">
      {!first && <ArrowRight size={18} className="text-edge shrink-0 max-sm:rotate-90" aria-hidden />}
      <div
        className={`flex flex-col gap-1.5 self-stretch rounded-md border px-2.5 py-2 ${current ? 'border-accent' : ''}`}
      >
        <div className="flex items-baseline gap-2">
          <span className="max-w-64 truncate font-semibold">{title}</span>
          {note && <span className="text-muted max-w-56 truncate text-xs">{note}</span>}
        </div>
        {children}
      </div>
    </li>
  );
}

function InstanceRow({ instance, onSelect }: { instance: InstanceReport; onSelect?(): void }) {
  const { id, m, checks } = instance;
  return (
    <ChipRow name={`m=${m}`}>
      {(['header', 'body'] as const).map((part) => (
        <Chip
          key={part}
          location={`${id}.${part}`}
          status={instance[part]}
          label={part}
          name={checkName(`${id}.${part}`)}
          onSelect={onSelect}
        />
      ))}
      <FormChip id={id} onSelect={onSelect} />
      <FaultChips checks={checks} onSelect={onSelect} />
    </ChipRow>
  );
}

const routeOf = ({ nextDomain, rcptTo }: SignatureReport): string | undefined =>
  nextDomain
    ? `nd=${nextDomain}`
    : rcptTo[0] && `to ${rcptTo[0].replace(/^<|>$/g, '')}${rcptTo.length > 1 ? ` +${rcptTo.length - 1}` : ''}`;

/** The hops from author to receiver, with the state of every hash and signature. */
export function Timeline({ onSelect }: { onSelect?(): void }) {
  const { report, check } = useInspection();
  const { signatures, instances, dkim1 } = report;
  const selected = subjectOf(check ?? '');
  const unsigned = instances.filter(({ signedBy }) => signedBy === null);
  const top = signatures.at(-1);
  const envelope = new Map<string, FindingReport>();
  // Of several recipients, one that fails is the one to show.
  for (const finding of top?.checks.filter(({ label }) => ENVELOPE.test(label)) ?? []) {
    if (envelope.get(finding.label)?.state !== 'fail') envelope.set(finding.label, finding);
  }

  return (
    <>
      {signatures.length + instances.length > 0 && (
        <ol aria-label="Hops" className="relative flex gap-0.5 overflow-x-auto p-2.5 max-sm:flex-col sm:gap-2">
          {signatures.map((signature, index) => {
            const { id, i, domain, checks, m } = signature;
            const own = id === `i${i}` ? instances.filter(({ signedBy }) => signedBy === i) : [];
            return (
              <Stop
                key={id}
                title={domain ?? 'unreadable domain'}
                note={routeOf(signature)}
                first={index === 0}
                current={selected === id || own.some(({ id }) => id === selected)}
              >
                <ChipRow name={`i=${i}`}>
                  <Chip
                    location={`${id}.signature`}
                    status={signature.signature}
                    label="signature"
                    name={checkName(`${id}.signature`)}
                    onSelect={onSelect}
                  />
                  <FormChip id={id} onSelect={onSelect} />
                  <FaultChips checks={checks.filter(({ label }) => !ENVELOPE.test(label))} onSelect={onSelect} />
                </ChipRow>
                {own.map((instance) => (
                  <InstanceRow key={instance.id} instance={instance} onSelect={onSelect} />
                ))}
                {!own.length && m !== null && (
                  <span className="text-muted text-xs leading-6">No new revision: signs m={m}</span>
                )}
              </Stop>
            );
          })}
          {unsigned.length > 0 && (
            <Stop title="Not signed" first={!top} current={unsigned.some(({ id }) => id === selected)}>
              {unsigned.map((instance) => (
                <InstanceRow key={instance.id} instance={instance} onSelect={onSelect} />
              ))}
            </Stop>
          )}
          {envelope.size > 0 && (
            <Stop title="Received" note="the real envelope">
              {[...envelope.values()].map(({ label, state, location, detail }) => (
                <div key={label} className="flex">
                  <Chip location={location} status={state} label={label} title={detail} onSelect={onSelect} />
                </div>
              ))}
            </Stop>
          )}
        </ol>
      )}
      {dkim1.length > 0 && (
        <div className="flex flex-wrap items-center gap-1.5 px-3 py-2 not-first:border-t">
          <span className="eyebrow mr-1">DKIM1</span>
          {dkim1.map(({ id, domain, result, message, body, validAt }) => (
            <span key={id} className="flex items-center gap-1.5">
              <Chip
                location={`${id}.${body.state === 'fail' ? 'body' : 'header'}`}
                status={result}
                label={domain.slice(0, 40) || 'no domain'}
                name={`DKIM1 ${domain}`}
                title={message ?? undefined}
                onSelect={onSelect}
              />
              {validAt && <span className="text-muted mr-2 text-xs">held at m={validAt.m}</span>}
            </span>
          ))}
        </div>
      )}
    </>
  );
}
