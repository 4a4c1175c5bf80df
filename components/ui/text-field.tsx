'use client';
import { useId, useState } from 'react';

interface Props {
  label: string;
  value: string;
  /** Takes each edit. Returns what is wrong with it, and then the text stays in the box without being used. */
  onChange(text: string): string | null | undefined;
  hint?: string;
  placeholder?: string;
}

export function TextField({ label, value, onChange, hint, placeholder }: Props) {
  const id = useId();
  // What is being typed, which may be wrong, or an untidy form of `value`.
  const [typed, setTyped] = useState<{ text: string; error: string | null } | null>(null);
  return (
    <div className="flex min-w-0 flex-col gap-1">
      <label htmlFor={id} className="font-medium">
        {label}
      </label>
      <input
        id={id}
        className="field wire w-full"
        value={typed?.text ?? value}
        placeholder={placeholder}
        spellCheck={false}
        autoComplete="off"
        autoCapitalize="off"
        aria-invalid={Boolean(typed?.error)}
        aria-describedby={`${id}-hint`}
        onChange={({ target }) => setTyped({ text: target.value, error: onChange(target.value) ?? null })}
        onBlur={() => !typed?.error && setTyped(null)}
      />
      <p id={`${id}-hint`} className={`text-xs empty:hidden ${typed?.error ? 'text-fail' : 'text-muted'}`}>
        {typed?.error ? `${typed.error} It is not used.` : hint}
      </p>
    </div>
  );
}
