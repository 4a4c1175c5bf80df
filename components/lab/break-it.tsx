'use client';
import { Ban, ScanSearch, Wrench } from 'lucide-react';
import { useId } from 'react';
import { BREAKAGE_GROUPS, type BreakageId, findingFor, whyImpossible } from '@/lib/lab/breakages';
import { Remark } from '../debugger/remark';
import { HandEditBox } from './hand-edit-box';
import type { HopProps } from './hop-props';

function Finding({ hop, built, report, stale }: HopProps) {
  if (!hop.breakage) return null;
  const number = built?.i ?? hop.number;
  const impossible = whyImpossible(hop.breakage, number);
  if (impossible)
    return (
      <Remark Icon={Ban} tone="text-warn">
        Nothing was broken. {impossible}
      </Remark>
    );
  if (!built) return null;
  if (stale || !report) return <Remark Icon={ScanSearch}>Checking…</Remark>;
  const { found, text } = findingFor(report, hop.breakage, number);
  return (
    <>
      <Remark Icon={ScanSearch} tone={found ? 'text-accent' : 'text-warn'}>
        <span className="text-ink">{text}</span>
      </Remark>
      {built.notes.map((note) => (
        <Remark key={note} Icon={Wrench}>
          {note}
        </Remark>
      ))}
    </>
  );
}

/** Makes one mistake at this hop or just after it, and says what the debugger made of it. */
export function BreakIt(props: HopProps) {
  const { hop, built, onChange } = props;
  const id = useId();
  return (
    <div className="bg-sunken -m-3 mt-0 flex flex-col gap-2 rounded-b-lg border-t p-3">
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
          onChange={(tampering, step) => onChange({ tampering }, step)}
        />
      )}
      <div aria-live="polite" className="flex flex-col gap-1.5 empty:-mt-2">
        <Finding {...props} />
      </div>
    </div>
  );
}
