'use client';
import { ChevronRight } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Selection } from '@/lib/lab/plan';
import { Checkbox } from '../ui/checkbox';
import { Choice } from '../ui/choice';

interface SetProps<Name extends string> {
  label: string;
  options: Readonly<Record<Name, string>>;
  chosen: readonly Name[];
  onChange(chosen: Name[]): void;
  children?: ReactNode;
}

export function CheckboxSet<Name extends string>({ label, options, chosen, onChange, children }: SetProps<Name>) {
  const names = Object.keys(options) as Name[];
  return (
    <fieldset className="min-w-0">
      <legend className="font-medium">{label}</legend>
      <div className="flex flex-wrap items-center gap-x-4 gap-y-1 pt-0.5">
        {names.map((name) => (
          <Checkbox
            key={name}
            checked={chosen.includes(name)}
            onChange={(on) => onChange(names.filter((other) => (other === name ? on : chosen.includes(other))))}
          >
            {options[name]}
          </Checkbox>
        ))}
        {children}
      </div>
    </fieldset>
  );
}

const NEEDS = { all: 'All must pass', any: 'Any one must pass' };

interface SelectionProps<Name extends string> extends Pick<SetProps<Name>, 'label' | 'options'> {
  value: Selection<Name>;
  onChange(value: Selection<Name>): void;
}

/** One or more algorithms. The last one cannot be cleared. */
export function AlgorithmSet<Name extends string>({ label, options, value, onChange }: SelectionProps<Name>) {
  const choose = (names: Name[]) => names.length > 0 && onChange({ ...value, names });
  return (
    <CheckboxSet label={label} options={options} chosen={value.names} onChange={choose}>
      {value.names.length > 1 && (
        <Choice
          label={`${label} needed`}
          options={NEEDS}
          value={value.need}
          onChange={(need) => onChange({ ...value, need })}
        />
      )}
    </CheckboxSet>
  );
}

interface CardProps {
  label: string;
  heading: ReactNode;
  open: boolean;
  onToggle(): void;
  action?: ReactNode;
  children: ReactNode;
}

/** A card that collapses to one line. Its content stays mounted, so that invalid text in a box is not lost. */
export function StepCard({ label, heading, open, onToggle, action, children }: CardProps) {
  return (
    <section aria-label={label} className={`card ${open ? 'border-edge' : ''}`}>
      <div className="flex items-center gap-1 pr-1.5">
        <h2 className="min-w-0 flex-1">
          <button
            type="button"
            aria-expanded={open}
            onClick={onToggle}
            className="flex min-h-11 w-full items-center gap-2 rounded-lg py-1 pr-1 pl-2.5 text-left -outline-offset-2"
          >
            <ChevronRight size={15} className={`text-muted shrink-0 ${open ? 'rotate-90' : ''}`} aria-hidden />
            <span className="shrink-0 font-semibold">{label}</span>
            {heading}
          </button>
        </h2>
        {action}
      </div>
      <div hidden={!open} className="flex flex-col gap-3 border-t p-3">
        {children}
      </div>
    </section>
  );
}
