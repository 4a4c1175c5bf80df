'use client';
import { Ban, ScanSearch, Wrench } from 'lucide-react';
import { type ReactNode, useId } from 'react';
import { BREAKAGE_GROUPS, type BreakageId, whyImpossible } from '@/lib/lab/breakages';
import { type Detection, detectionOf, unsignedDetectionOf } from '@/lib/lab/detection';
import { Remark } from '../debugger/remark';
import { HandEditBox } from './hand-edit-box';
import type { HopProps } from './hop-props';

const Checking = () => <Remark Icon={ScanSearch}>Checking…</Remark>;

function DetectionRemark({ found, text }: Detection) {
  return (
    <Remark Icon={ScanSearch} tone={found ? 'text-accent' : 'text-warn'}>
      <span className="text-ink">{text}</span>
    </Remark>
  );
}

function BreakageOutcome({ hop, built, report, stale }: HopProps) {
  if (!hop.breakage) return null;
  const i = built?.i ?? hop.number;
  const impossible = whyImpossible(hop.breakage, i);
  if (impossible)
    return (
      <Remark Icon={Ban} tone="text-warn">
        Nothing was broken. {impossible}
      </Remark>
    );
  if (!built) return null;
  if (stale || !report) return <Checking />;
  return (
    <>
      <DetectionRemark {...detectionOf(report, hop.breakage, i, built.changed)} />
      {built.notes.map((note) => (
        <Remark key={note} Icon={Wrench}>
          {note}
        </Remark>
      ))}
    </>
  );
}

function UnsignedOutcome({ built, report, stale }: HopProps) {
  if (!built) return <Remark>The message has not got this far.</Remark>;
  if (stale || !report) return <Checking />;
  if (built.m === null)
    return <Remark>This hop changes nothing that DKIM2 hashes. Try another preset, or the MIME sample.</Remark>;
  return <DetectionRemark {...unsignedDetectionOf(report, { ...built, m: built.m })} />;
}

const TopStrip = ({ children }: { children: ReactNode }) => (
  <div className="bg-sunken -m-3 mb-0 flex flex-col gap-2 border-b px-3 py-2">{children}</div>
);

/** In place of "Break it" for a hop that does not sign: what the debugger made of its changes. */
export function UnsignedStrip(props: HopProps) {
  return (
    <TopStrip>
      <div aria-live="polite">
        <UnsignedOutcome {...props} />
      </div>
    </TopStrip>
  );
}

/** Makes one mistake at this hop or just after it, and says what the debugger made of it. */
export function BreakIt(props: HopProps) {
  const { hop, built, onChange } = props;
  const id = useId();
  return (
    <TopStrip>
      <div className="flex items-center gap-3">
        <label htmlFor={id} className="shrink-0 font-semibold">
          Break it
        </label>
        <select
          id={id}
          className="field w-0 flex-1"
          value={hop.breakage ?? ''}
          onChange={({ target }) => onChange({ breakage: (target.value as BreakageId) || null })}
        >
          <option value="">Not broken</option>
          {Object.entries(BREAKAGE_GROUPS).map(([group, breakages]) => (
            <optgroup key={group} label={group}>
              {breakages.map(({ id, title }) => (
                <option key={id} value={id}>
                  {title}
                  {whyImpossible(id, hop.number) && ' (not at the first hop)'}
                </option>
              ))}
            </optgroup>
          ))}
        </select>
      </div>
      {hop.breakage === 'by-hand' && built?.tampering !== null && (
        <HandEditBox
          label="Message in transit"
          edit={hop.tampering}
          shown={built?.tampering}
          onChange={(tampering, undoNote) => onChange({ tampering }, undoNote)}
        />
      )}
      <div aria-live="polite" className="flex flex-col gap-1.5 empty:-mt-2">
        <BreakageOutcome {...props} />
      </div>
    </TopStrip>
  );
}
