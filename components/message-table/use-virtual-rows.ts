'use client';
import { observeElementOffset, observeElementRect, useVirtualizer } from '@tanstack/react-virtual';
import { useEffect, useEffectEvent, useRef } from 'react';

const USUAL_HEIGHT = 56;

/** Renders only the rows in sight, and restores the scroll position and the focus after the table was hidden. */
export function useVirtualRows<Row extends { id: number | string }>(rows: readonly Row[]) {
  const scroller = useRef<HTMLDivElement>(null);
  const opened = useRef<{ id: Row['id']; scrollTop: number }>(null);
  const virtualizer = useVirtualizer<HTMLDivElement, HTMLTableRowElement>({
    count: rows.length,
    getScrollElement: () => scroller.current,
    estimateSize: () => USUAL_HEIGHT,
    overscan: 8,
    // Everything measures 0 while hidden. Believing that would drop the rows, their heights and the scroll position.
    observeElementOffset: (instance, report) =>
      observeElementOffset(instance, (offset, isScrolling) => {
        const isHidden = !instance.scrollElement?.offsetHeight;
        report(isHidden ? (instance.scrollOffset ?? 0) : offset, isScrolling);
      }),
    observeElementRect: (instance, report) => observeElementRect(instance, (rect) => rect.height && report(rect)),
    measureElement: (row, _entry, instance) =>
      row.offsetHeight || (instance.measurementsCache[instance.indexFromElement(row)]?.size ?? USUAL_HEIGHT),
  });

  const restore = useEffectEvent((element: HTMLElement) => {
    if (!opened.current) return;
    const { id, scrollTop } = opened.current;
    opened.current = null;
    element.scrollTop = scrollTop;
    const index = rows.findIndex((row) => row.id === id);
    if (index < 0) return;
    const button = () => element.querySelector<HTMLElement>(`[data-index="${index}"] button`);
    if (button()) return button()?.focus({ preventScroll: true });
    // Rows that arrived meanwhile have pushed it out of sight.
    virtualizer.scrollToIndex(index, { align: 'center' });
    requestAnimationFrame(() => requestAnimationFrame(() => button()?.focus()));
  });

  useEffect(() => {
    const element = scroller.current;
    if (!element) return;
    let wasHidden = false;
    const observer = new ResizeObserver(() => {
      const isHidden = element.offsetHeight === 0;
      if (wasHidden && !isHidden) restore(element);
      wasHidden = isHidden;
    });
    observer.observe(element);
    return () => observer.disconnect();
  }, []);

  const inSight = virtualizer.getVirtualItems();
  return {
    scroller,
    items: inSight.flatMap(({ index }) => (rows[index] ? [{ index, row: rows[index] }] : [])),
    above: inSight[0]?.start ?? 0,
    below: virtualizer.getTotalSize() - (inSight.at(-1)?.end ?? 0),
    measure: virtualizer.measureElement,
    rememberOpened(id: Row['id']) {
      opened.current = { id, scrollTop: scroller.current?.scrollTop ?? 0 };
    },
    scrollToTop: () => scroller.current?.scrollTo({ top: 0 }),
  };
}
