import { useEffect, useState } from 'react';

export const isTextEntry = (target: EventTarget | null): boolean =>
  target instanceof Element &&
  target.matches('textarea, select, input:not([type=file], [type=checkbox], [type=radio], [type=range])');

/** Paste or drop anywhere on the page. Returns whether files are being dragged over it. */
export function usePageInput(
  onText: (text: string) => void,
  onFiles: (files: File[], data: DataTransfer) => void,
): boolean {
  const [dragging, setDragging] = useState(false);
  useEffect(() => {
    const listening = new AbortController();
    const { signal } = listening;
    const take = (event: Event, data: DataTransfer | null) => {
      const files = [...(data?.files ?? [])];
      const text = data?.getData('text/plain');
      // Text that is pasted into a box or a dialog is left to the browser.
      const isForTextBox = isTextEntry(event.target) || document.querySelector('dialog[open]');
      if (event.defaultPrevented) return;
      if (!files.length && (!text || isForTextBox)) return;
      // Programs that copy text often put a picture of it on the clipboard too.
      const prefersText = text && event.type === 'paste' && files.every(({ type }) => type.startsWith('image/'));
      if (prefersText && isForTextBox) return;
      event.preventDefault();
      if (text && (prefersText || !files.length)) onText(text);
      else if (data) onFiles(files, data);
    };
    const onDragOver = (event: DragEvent) => {
      const hasFiles = Boolean(event.dataTransfer?.types.includes('Files'));
      setDragging(hasFiles && !event.defaultPrevented);
      if (hasFiles || !isTextEntry(event.target)) event.preventDefault();
    };
    const onDrop = (event: DragEvent) => {
      setDragging(false);
      take(event, event.dataTransfer);
    };
    addEventListener('paste', (event) => take(event, event.clipboardData), { signal });
    addEventListener('dragover', onDragOver, { signal });
    addEventListener('dragleave', (event) => !event.relatedTarget && setDragging(false), { signal });
    addEventListener('drop', onDrop, { signal });
    return () => listening.abort();
  }, [onText, onFiles]);
  return dragging;
}
