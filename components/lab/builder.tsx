'use client';
import { Plus } from 'lucide-react';
import { useEffect, useRef, useState } from 'react';
import { LIMITS } from '@/lib/base/limits';
import { PRESETS, type PresetId, SIMPLE_PRESET_IDS } from '@/lib/lab/presets';
import type { Routed } from '@/lib/lab/route';
import type { Report } from '@/lib/report/schema';
import type { CaseView } from '@/lib/share/case';
import { HopCard } from './hop-card';
import { MessageCard } from './message-card';
import { blankHop, type HopForm } from './state/lab-state';
import type { Build } from './state/use-build';
import type { LabControls } from './state/use-lab-state';

interface Props {
  controls: LabControls;
  hops: Routed<HopForm>[];
  built: Build | null;
  report: Report | null;
  stale: boolean;
  onKeys(domain: string): void;
  onView(view: CaseView): void;
}

function AddButton({
  wide,
  children,
  ...button
}: {
  wide?: boolean;
  title: string;
  onClick(): void;
  children: string;
}) {
  return (
    <button type="button" className={`button button-small grow ${wide ? 'col-span-2 w-full' : ''}`} {...button}>
      <Plus size={13} aria-hidden />
      {children}
    </button>
  );
}

/** A card for the message and one for each hop. At most one card is open. */
export function Builder({ controls, hops, built, report, stale, onKeys, onView }: Props) {
  const { lab, update, updateHop } = controls;
  const [chosen, setChosen] = useState<number | 'message' | 'none' | null>(null);
  const adding = useRef<HTMLFieldSetElement>(null);
  const open = chosen ?? hops.at(-1)?.id ?? 'message';
  const isFull = (hops.at(-1)?.number ?? 0) >= LIMITS.signatures;
  const refusal = built?.refusal;
  useEffect(() => void (refusal && setChosen('message')), [refusal]);

  const add = (preset: PresetId) => {
    const id = Math.max(...lab.hops.map((hop) => hop.id)) + 1;
    update((now) => ({ hops: [...now.hops, blankHop(id, preset)] }));
    setChosen(id);
    onView({});
  };
  const remove = ({ id, number }: Routed<HopForm>) => {
    update((now) => ({ hops: now.hops.filter((hop) => hop.id !== id) }), `Hop ${number} was removed.`);
    setChosen(null);
    // The button that had the focus is gone.
    adding.current?.querySelector('button')?.focus({ preventScroll: true });
  };

  return (
    <div className="flex flex-col gap-2">
      <MessageCard
        controls={controls}
        sourceInfo={built?.sourceInfo}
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
            ownKeys={lab.keyNames}
            open={open === hop.id}
            onToggle={() => {
              setChosen(open === hop.id ? 'none' : hop.id);
              if (signed) onView({ check: signed.m ? `m${signed.m}.header` : `i${signed.i}.signature` });
            }}
            onChange={(changes, undoNote) => {
              updateHop(hop.id, changes, undoNote);
              if ('breakage' in changes) onView({ tab: 'why' });
              if ('unsigned' in changes) onView({});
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
          {SIMPLE_PRESET_IDS.map((id) => (
            <AddButton key={id} title={PRESETS[id].summary} onClick={() => add(id)}>
              {PRESETS[id].title}
            </AddButton>
          ))}
          <AddButton
            wide
            title="Starts as Mailman 3. Choose another program under Changes."
            onClick={() => add('mailman3')}
          >
            Imitate Mailman, Sympa, Postfix and others
          </AddButton>
        </div>
      </fieldset>
    </div>
  );
}
