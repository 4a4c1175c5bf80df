'use client';
import { type ComponentProps, useId } from 'react';
import { Checkbox } from '@/components/ui/checkbox';
import { Choice } from '@/components/ui/choice';
import { TextField } from '@/components/ui/text-field';
import { WireTextarea } from '@/components/ui/wire-textarea';

interface Control<Value> {
  label: string;
  value: Value;
  onChange(value: Value): void;
}

/** A choice with a visible label. It wraps on a narrow screen. */
export function Options<Value extends string>(props: ComponentProps<typeof Choice<Value>>) {
  return (
    <div className="flex max-w-full flex-col items-start gap-1 [&>div]:max-w-full [&>div]:flex-wrap [&>div]:text-sm">
      <span className="font-medium" aria-hidden>
        {props.label}
      </span>
      <Choice {...props} />
    </div>
  );
}

export function Toggle({ label, value, onChange }: Control<boolean>) {
  return (
    <Checkbox large checked={value} onChange={onChange}>
      {label}
    </Checkbox>
  );
}

/** Accepts any text. If the text is unusable, the figure shows an error in place of its result. */
export function LineInput({ label, value, onChange }: Control<string>) {
  return (
    <div className="min-w-0 flex-[1_1_15rem]">
      <TextField label={label} value={value} onChange={(text) => void onChange(text)} />
    </div>
  );
}

export function LinesInput({ label, value, onChange, rows }: Control<string> & { rows: number }) {
  const id = useId();
  return (
    <div className="flex min-w-0 flex-[1_1_20rem] flex-col gap-1">
      <label htmlFor={id} className="font-medium">
        {label}
      </label>
      <WireTextarea
        id={id}
        className="field w-full grow"
        rows={rows}
        value={value}
        onChange={({ target }) => onChange(target.value)}
      />
    </div>
  );
}

/** Says in words what the chosen option does. */
export const OptionDescription = ({ children }: { children: string }) => (
  <p className="text-muted w-full">{children}</p>
);
