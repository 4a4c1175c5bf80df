'use client';
import { useVirtualizer } from '@tanstack/react-virtual';
import { useRef, useState } from 'react';
import { count, withCommas } from '@/lib/base/words';
import type { RowsSpec } from '@/lib/hosts/worker/service';
import { useWorkerQuery } from '../state/report-context';
import { RowLine } from './row';

// Rows are fetched, measured and dropped in blocks, which keeps the list itself short.
const BLOCK_ROWS = 40;
const ROW_PIXELS = 20;
// Browsers cannot scroll an element of more than about 17 million pixels, so a longer view is shown in parts.
const PART_ROWS = 400_000;

interface BlockProps {
  spec: RowsSpec;
  start: number;
  gutter: boolean;
  onOpen(fold: string): void;
}

const useRows = (spec: RowsSpec, start: number, most: number) =>
  useWorkerQuery(`${start} ${JSON.stringify(spec)}`, (client) => client.call('rows', spec, start, most)).answer;

function Block({ spec, start, expected, ...line }: BlockProps & { expected: number }) {
  const rows = useRows(spec, start, BLOCK_ROWS)?.rows;
  if (!rows) return <div style={{ height: expected * ROW_PIXELS }} />;
  return rows.map((row, index) => <RowLine key={index} row={row} {...line} />);
}

interface Props {
  spec: RowsSpec;
  label: string;
  gutter?: boolean;
  className?: string;
}

function Scroller({ spec: unopened, label, gutter = true, className = 'min-h-0 flex-1' }: Props) {
  const scroller = useRef<HTMLElement>(null);
  const [opened, setOpened] = useState<string[]>([]);
  const [part, setPart] = useState(0);
  const spec = { ...unopened, opened };
  const total = useRows(spec, 0, 0)?.total ?? 0;
  const first = part * PART_ROWS < total ? part * PART_ROWS : 0;
  const length = Math.min(PART_ROWS, total - first);
  const rowsIn = (block: number) => Math.min(BLOCK_ROWS, length - block * BLOCK_ROWS);
  const virtualizer = useVirtualizer({
    count: Math.ceil(length / BLOCK_ROWS),
    getScrollElement: () => scroller.current,
    estimateSize: (block) => rowsIn(block) * ROW_PIXELS,
    initialRect: { width: 0, height: BLOCK_ROWS * ROW_PIXELS },
    useFlushSync: false,
  });
  const blocks = virtualizer.getVirtualItems();
  // Decoded text is for reading, and wraps between words.
  const wrapping = 'decoded' in spec && spec.decoded ? '' : 'break-all';

  return (
    <>
      {total > PART_ROWS && (
        <select
          aria-label="Part"
          className="field m-2 self-start"
          value={part}
          onChange={({ target }) => setPart(Number(target.value))}
        >
          {Array.from({ length: Math.ceil(total / PART_ROWS) }, (_, index) => index).map((index) => (
            <option key={index} value={index}>
              Rows from {withCommas(index * PART_ROWS + 1)}, of {count(total, 'row')}
            </option>
          ))}
        </select>
      )}
      <section
        ref={scroller}
        aria-label={label}
        // biome-ignore lint/a11y/noNoninteractiveTabindex: a region that scrolls must be reachable from the keyboard
        tabIndex={0}
        className={`wire overflow-auto py-1.5 -outline-offset-2 [overflow-anchor:none] ${wrapping} ${className}`}
      >
        {/* Without a minimum height, a box that sizes itself to its content would stay empty and never load a block. */}
        <div className="relative min-h-5" style={{ height: virtualizer.getTotalSize() }}>
          {blocks.map(({ index, start }) => (
            <div
              key={first + index}
              ref={virtualizer.measureElement}
              data-index={index}
              className="@container absolute inset-x-0"
              style={{ top: start }}
            >
              <Block
                spec={spec}
                start={first + index * BLOCK_ROWS}
                expected={rowsIn(index)}
                gutter={gutter}
                onOpen={(fold) => setOpened([...opened, fold])}
              />
            </div>
          ))}
        </div>
      </section>
    </>
  );
}

/** Any view of the analysis, however long. Only the rows in sight leave the worker. */
export function RowsView(props: Props) {
  return <Scroller key={JSON.stringify(props.spec)} {...props} />;
}
