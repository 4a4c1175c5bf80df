'use client';
import { Plus } from 'lucide-react';
import { useEffect, useRef, useState } from 'react';
import { LIMITS } from '@/lib/base/limits';
import type { OwnKey } from '@/lib/lab/keys/own-key';
import type { Routed } from '@/lib/lab/plan';
import { PRESET_IDS, PRESETS, type PresetId } from '@/lib/lab/presets';
import type { Report } from '@/lib/report/schema';
import type { CaseView } from '@/lib/share/case';
import { HopCard } from './hop-card';
import { MessageCard } from './message-card';
import { blankHop, type HopForm } from './state/bench';
import type { BenchControls } from './state/use-bench';
import type { Build } from './state/use-build';

interface Props {
  controls: BenchControls;
  hops: Routed<HopForm>[];
  built: Build | null;
  report: Report | null;
  stale: boolean;
  ownKeys: OwnKey[];
  onKeys(domain: string): void;
  onView(view: CaseView): void;
}

/** The message and its hops, one card each, of which one is open. */
export function Builder({ controls, hops, built, report, stale, ownKeys, onKeys, onView }: Props) {
  const { bench, change, changeHop } = controls;
  const [chosen, setChosen] = useState<number | 'message' | 'none' | null>(null);
  const adding = useRef<HTMLFieldSetElement>(null);
  const open = chosen ?? hops.at(-1)?.id ?? 'message';
  const isFull = (hops.at(-1)?.number ?? 0) >= LIMITS.signatures;
  const refusal = built?.refusal;
  useEffect(() => void (refusal && setChosen('message')), [refusal]);

  const add = (preset: PresetId) => {
    const id = Math.max(...bench.hops.map((hop) => hop.id)) + 1;
    change((now) => ({ hops: [...now.hops, blankHop(id, preset)] }));
    setChosen(id);
    onView({});
  };
  const remove = ({ id, number }: Routed<HopForm>) => {
    change((now) => ({ hops: now.hops.filter((hop) => hop.id !== id) }), `Hop ${number} was removed.`);
    setChosen(null);
    // The button that had the focus is gone.
    adding.current?.querySelector('button')?.focus({ preventScroll: true });
  };

  return (
    <div className="flex flex-col gap-2">
      <MessageCard
        controls={controls}
        origin={built?.origin}
        foreignKeys={report?.keys.filter(({ origin }) => origin !== 'lab').map(({ name }) => name) ?? []}
        open={open === 'message'}
        onToggle={() => setChosen(open === 'message' ? 'none' : 'message')}
      />
      {hops.map((hop) => {
        const signed = built?.hops.find(({ id }) => id === hop.id);
        return (
          <HopCard
            key={hop.id}
            hop={hop}
            built={signed}
            report={report}
            stale={stale}
            ownKeys={ownKeys}
            open={open === hop.id}
            onToggle={() => {
              setChosen(open === hop.id ? 'none' : hop.id);
              if (signed) onView({ check: signed.m ? `m${signed.m}.header` : `i${signed.i}.signature` });
            }}
            onChange={(changes, step) => {
              changeHop(hop.id, changes, step);
              if ('breakage' in changes) onView({ tab: 'why' });
            }}
            onRemove={() => remove(hop)}
            onKeys={() => onKeys(hop.domain)}
          />
        );
      })}
      <fieldset
        ref={adding}
        disabled={isFull}
        className="border-edge min-w-0 rounded-lg border border-dashed p-2.5 pt-1"
      >
        <legend className="text-muted px-1 font-medium">
          {isFull ? `The debugger checks at most ${LIMITS.signatures} hops` : 'Add a hop'}
        </legend>
        <div className="grid grid-cols-2 gap-1.5 sm:flex sm:flex-wrap">
          {PRESET_IDS.map((id) => (
            <button
              key={id}
              type="button"
              className="button button-small grow"
              title={PRESETS[id].summary}
              onClick={() => add(id)}
            >
              <Plus size={13} aria-hidden />
              {PRESETS[id].title}
            </button>
          ))}
        </div>
      </fieldset>
    </div>
  );
}
