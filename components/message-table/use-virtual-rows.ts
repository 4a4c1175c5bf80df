'use client';
import {
  defaultRangeExtractor,
  observeElementOffset,
  observeElementRect,
  type Range,
  useVirtualizer,
} from '@tanstack/react-virtual';
import { useCallback, useEffect, useEffectEvent, useMemo, useRef, useState } from 'react';

const USUAL_HEIGHT = 56;

/**
 * Renders only the rows in sight and the one that was last focused, which new rows may push out of sight.
 * Restores the scroll position and the focus after the table was hidden.
 */
export function useVirtualRows<Row extends { id: number | string }>(rows: readonly Row[]) {
  const scroller = useRef<HTMLDivElement>(null);
  const opened = useRef<{ id: Row['id']; scrollTop: number }>(null);
  const [focused, setFocused] = useState<Row['id']>();
  const focusedIndex = useMemo(() => rows.findIndex(({ id }) => id === focused), [rows, focused]);
  const rangeExtractor = useCallback(
    (range: Range) => {
      const inSight = defaultRangeExtractor(range);
      return focusedIndex < 0 ? inSight : [...new Set([...inSight, focusedIndex])].sort((a, b) => a - b);
    },
    [focusedIndex],
  );
  const getItemKey = useCallback((index: number) => rows[index]?.id ?? index, [rows]);
  const virtualizer = useVirtualizer<HTMLDivElement, HTMLTableRowElement>({
    count: rows.length,
    getScrollElement: () => scroller.current,
    estimateSize: () => USUAL_HEIGHT,
    overscan: 8,
    rangeExtractor,
    getItemKey,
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
    const button = element.querySelector<HTMLElement>(`[data-index="${index}"] button`);
    button?.focus({ preventScroll: true });
    // Rows that arrived meanwhile may have pushed it out of sight.
    button?.scrollIntoView({ block: 'nearest' });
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

  const rendered = virtualizer.getVirtualItems();
  return {
    scroller,
    items: rendered.flatMap(({ index, start }, at) =>
      rows[index] ? [{ index, row: rows[index], gap: start - (rendered[at - 1]?.end ?? 0) }] : [],
    ),
    below: virtualizer.getTotalSize() - (rendered.at(-1)?.end ?? 0),
    measure: virtualizer.measureElement,
    rememberFocused: setFocused,
    rememberOpened(id: Row['id']) {
      // Safari does not focus a button that is clicked.
      setFocused(id);
      opened.current = { id, scrollTop: scroller.current?.scrollTop ?? 0 };
    },
    scrollToTop: () => scroller.current?.scrollTo({ top: 0 }),
  };
}
