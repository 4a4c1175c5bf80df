'use client';
import { useId } from 'react';

interface Props<Value extends string> {
  label: string;
  options: Readonly<Record<Value, string>>;
  value: Value;
  onChange(value: NoInfer<Value>): void;
}

/** A few exclusive options side by side. */
export function Choice<Value extends string>({ label, options, value, onChange }: Props<Value>) {
  const name = useId();
  return (
    <div
      role="radiogroup"
      aria-label={label}
      className="bg-sunken inline-flex shrink-0 rounded-md p-0.5 text-xs font-medium"
    >
      {(Object.keys(options) as Value[]).map((option) => (
        <label
          key={option}
          className="text-muted has-checked:bg-panel has-checked:text-ink has-focus-visible:outline-accent relative rounded px-2 py-1 has-checked:ring-edge has-checked:ring-1 has-focus-visible:outline-2"
        >
          <input
            type="radio"
            name={name}
            checked={option === value}
            onChange={() => onChange(option)}
            className="absolute inset-0 size-full cursor-pointer opacity-0"
          />
          {options[option]}
        </label>
      ))}
    </div>
  );
}
