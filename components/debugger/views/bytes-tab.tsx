'use client';
import { Download, GitCompareArrows } from 'lucide-react';
import { type KeyboardEvent, useRef } from 'react';
import { flushSync } from 'react-dom';
import { count } from '@/lib/base/words';
import { checkName } from '@/lib/report/check-names';
import { Choice } from '../../ui/choice';
import { CopyButton } from '../../ui/copy-button';
import { Disclosure } from '../../ui/disclosure';
import { useKeptState } from '../../ui/kept-state';
import { allChecks } from '../state/locations';
import { useReportContext, useWorkerQuery } from '../state/report-context';
import { useSaveFile } from '../state/use-save-file';
import { Compare } from './compare';
import { RowsView } from './rows-view';
import { Toolbar } from './toolbar';

const DISPLAYS = { escaped: 'Text', hex: 'Hex' };

// More than this on the clipboard stalls the page, and whatever it is pasted into.
const LARGEST_COPY = 1_000_000;

/** The exact octets that went into the selected hash or signature. */
export function BytesTab() {
  const { client, report, check: selected, tab, select } = useReportContext();
  const check = selected ?? '';
  const [display, setDisplay] = useKeptState<keyof typeof DISPLAYS>('bytes-display', 'escaped');
  const comparing = tab === 'compare';
  const { answer } = useWorkerQuery(check, (worker) => worker.call('describeHashed', check));
  const hashed = typeof answer === 'string' ? null : answer;
  const saveFile = useSaveFile();

  const root = useRef<HTMLDivElement>(null);
  const focusCompareBox = () => root.current?.querySelector('textarea')?.focus();
  const toggleCompare = () => {
    flushSync(() => select({ tab: comparing ? 'bytes' : 'compare' }));
    focusCompareBox();
  };
  // A paste anywhere in this tab is meant for the box, and not to be opened in place of the message.
  const focusBeforePaste = ({ key, ctrlKey, metaKey }: KeyboardEvent) =>
    key.toLowerCase() === 'v' && (ctrlKey || metaKey) && focusCompareBox();

  return (
    <div ref={root} className="contents" onKeyDownCapture={focusBeforePaste}>
      <Toolbar>
        <select
          aria-label="Check"
          className="button button-small"
          value={check}
          onChange={({ target }) => select({ check: target.value })}
        >
          {allChecks(report).map((id) => (
            <option key={id} value={id}>
              {checkName(id)}
            </option>
          ))}
        </select>
        <Choice label="Show as" options={DISPLAYS} value={display} onChange={setDisplay} />
        {hashed && (
          <div className="flex flex-wrap gap-1.5 sm:ml-auto">
            {hashed.length <= LARGEST_COPY && (
              <CopyButton text={() => client.call('hashedText', check, display)} className="button button-small">
                Copy
              </CopyButton>
            )}
            <button
              type="button"
              className="button button-small"
              onClick={async () => saveFile(`${check}.bin`, await client.call('hashedFile', check))}
            >
              <Download size={13} aria-hidden />
              Download
            </button>
            <button
              type="button"
              className="button button-small aria-expanded:bg-accent-soft aria-expanded:border-accent"
              aria-expanded={comparing}
              onClick={toggleCompare}
            >
              <GitCompareArrows size={13} aria-hidden />
              Compare with mine
            </button>
          </div>
        )}
      </Toolbar>
      {hashed && comparing && <Compare check={check} />}
      {hashed && (
        <div className="text-muted shrink-0 border-b px-3 py-1.5 text-[13px]">
          <p>
            <b className="text-ink font-medium">{count(hashed.length, 'octet')}.</b> {hashed.rule}
          </p>
          {hashed.leftOut.length > 0 && (
            <Disclosure summary="What is left out, and why">
              <ul className="flex flex-col gap-1 pl-5">
                {hashed.leftOut.map(({ names, why }) => (
                  <li key={why}>
                    <span className="wire text-ink">{names.join(', ')}</span>: {why}.
                  </li>
                ))}
              </ul>
            </Disclosure>
          )}
        </div>
      )}
      <RowsView
        spec={{ kind: 'hashed', check, hex: display === 'hex' }}
        label="Hashed bytes"
        className={`min-h-32 flex-1 ${display === 'hex' ? '[&>div]:min-w-[44rem]' : ''}`}
      />
    </div>
  );
}
