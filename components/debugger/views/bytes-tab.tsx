'use client';
import { Download, GitCompareArrows } from 'lucide-react';
import { useState } from 'react';
import { count } from '@/lib/base/words';
import { checkName } from '@/lib/report/check-names';
import { download } from '../../ui/browser';
import { Choice } from '../../ui/choice';
import { CopyButton } from '../../ui/copy-button';
import { Disclosure } from '../../ui/disclosure';
import { allChecks } from '../state/locations';
import { useReportContext, useWorkerQuery } from '../state/report-context';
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
  const [display, setDisplay] = useState<keyof typeof DISPLAYS>('escaped');
  const comparing = tab === 'compare';
  const { answer } = useWorkerQuery(check, (worker) => worker.call('describeHashed', check));
  const hashed = typeof answer === 'string' ? null : answer;

  return (
    <>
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
              onClick={async () => download(`${check}.bin`, await client.call('hashedFile', check))}
            >
              <Download size={13} aria-hidden />
              Download
            </button>
            <button
              type="button"
              className="button button-small aria-expanded:bg-accent-soft aria-expanded:border-accent"
              aria-expanded={comparing}
              onClick={() => select({ tab: comparing ? 'bytes' : 'compare' })}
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
    </>
  );
}
