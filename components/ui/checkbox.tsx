'use client';
import type { ReactNode } from 'react';

interface Props {
  checked: boolean;
  onChange(checked: boolean): void;
  /** For a control that stands alone, not in a row of others. */
  large?: boolean;
  children: ReactNode;
}

export function Checkbox({ checked, onChange, large, children }: Props) {
  return (
    <label className={`cursor-pointer items-center ${large ? 'flex min-h-8 gap-2' : 'inline-flex min-h-6 gap-1.5'}`}>
      <input
        type="checkbox"
        className={`accent-accent shrink-0 ${large ? 'size-4' : 'size-3.5'}`}
        checked={checked}
        onChange={({ target }) => onChange(target.checked)}
      />
      {children}
    </label>
  );
}
