'use client';
import { HashComparison } from '@/components/debugger/inspector/parts';
import { Remark } from '@/components/debugger/remark';
import { useReportContext, useWorkerQuery } from '@/components/debugger/state/report-context';
import { RowsView } from '@/components/debugger/views/rows-view';
import { count } from '@/lib/base/words';
import { AS_SIGNED, buildHashesMessage } from '@/lib/lessons/hashes';
import { LinesInput } from './controls';
import { Figure } from './figure';
import { Pane, SideBySide } from './parts';

const HASH_NAMES = { header: 'Header hash', body: 'Body hash' };

function Canonical({ part }: { part: keyof typeof HASH_NAMES }) {
  const check = `m1.${part}`;
  const comparison = useReportContext().report.instances.find(({ id }) => id === 'm1')?.hashes[0]?.[part];
  const { answer } = useWorkerQuery(check, (worker) => worker.call('describeHashed', check));
  const hashed = typeof answer === 'string' ? null : answer;
  const leftOut = hashed?.leftOut.flatMap(({ names }) => names) ?? [];
  return (
    <section aria-label={HASH_NAMES[part]} className="grid min-w-0 grid-cols-1 grid-rows-[1fr_auto] gap-3">
      <Pane
        title={`Canonical ${part}`}
        aside={hashed && <span className="text-muted text-xs">{count(hashed.length, 'octet')}</span>}
      >
        <RowsView spec={{ kind: 'hashed', check, hex: false }} label={`Canonical ${part}`} className="max-h-72 grow" />
        {leftOut.length > 0 && (
          <p className="text-muted border-t px-3 py-1.5 text-xs wrap-anywhere">Left out: {leftOut.join(', ')}</p>
        )}
      </Pane>
      {comparison && <HashComparison check={check} title={HASH_NAMES[part]} comparison={comparison} />}
    </section>
  );
}

function Hashes() {
  const { notices } = useReportContext().report;
  return (
    <>
      <SideBySide>
        <Canonical part="header" />
        <Canonical part="body" />
      </SideBySide>
      {notices.map(({ code, message }) => (
        <Remark key={code}>{message}</Remark>
      ))}
    </>
  );
}

export default function HashesFigure() {
  return (
    <Figure
      id="hashes"
      title="Edit a message after it was signed"
      initial={AS_SIGNED}
      build={buildHashesMessage}
      controls={({ header, body }, update) => (
        <div className="flex w-full flex-wrap gap-3">
          <LinesInput label="Header" rows={9} value={header} onChange={(header) => update({ header })} />
          <LinesInput label="Body" rows={5} value={body} onChange={(body) => update({ body })} />
        </div>
      )}
    >
      {() => <Hashes />}
    </Figure>
  );
}
