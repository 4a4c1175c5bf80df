import type { ComponentProps } from 'react';

/** A box for wire text. Spell checking is off, since a browser may send the text away for it. */
export function WireTextarea({ className = '', ...props }: ComponentProps<'textarea'>) {
  return (
    <textarea
      spellCheck={false}
      autoComplete="off"
      autoCapitalize="off"
      autoCorrect="off"
      className={`wire ${className}`}
      {...props}
    />
  );
}
