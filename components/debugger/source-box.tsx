'use client';
import { useEffect, useRef } from 'react';
import { WireTextarea } from '../ui/wire-textarea';
import { onWholePaste } from './state/editable';
import type { DebuggerStore } from './state/use-debugger-store';

// The box moves between the start screen and the Source tab, and the caret has to move with it.
let caret: { at: number; time: number } | null = null;
const STILL_TYPING_MILLISECONDS = 1500;

/** The one box that holds the message as text. */
export function SourceBox({
  store,
  className,
  placeholder,
}: {
  store: DebuggerStore;
  className: string;
  placeholder?: string;
}) {
  const { editable } = store.message;
  const box = useRef<HTMLTextAreaElement>(null);
  useEffect(() => {
    if (!caret || performance.now() - caret.time > STILL_TYPING_MILLISECONDS) return;
    box.current?.focus();
    box.current?.setSelectionRange(caret.at, caret.at);
  }, []);

  return (
    <WireTextarea
      ref={box}
      aria-label="Raw message"
      className={className}
      placeholder={placeholder}
      value={editable?.text ?? ''}
      onPaste={onWholePaste(store.paste)}
      onChange={({ target }) => {
        caret = { at: target.selectionStart, time: performance.now() };
        store.edit(target.value, editable ?? { text: '', encoding: 'utf-8', lineEnd: '\n' });
      }}
    />
  );
}
