'use client';
import { Download } from 'lucide-react';
import { useKeptState } from '../../ui/kept-state';
import { useReportContext, useWorkerQuery } from '../state/report-context';
import { useSaveFile } from '../state/use-save-file';
import { useFormChoice } from './form-choice';
import { revisionCaption } from './revision-caption';
import { RowsView } from './rows-view';
import { Toolbar } from './toolbar';

interface CompareProps {
  others: readonly number[];
  against: number | undefined;
  onChange(against: number | undefined): void;
}

function CompareWith({ others, against, onChange }: CompareProps) {
  return (
    <select
      aria-label="Compare with"
      className="field min-h-7 py-0 text-xs"
      value={against ?? ''}
      onChange={({ target }) => onChange(target.value ? Number(target.value) : undefined)}
    >
      <option value="">This hop only</option>
      {others.map((m) => (
        <option key={m} value={m}>
          Against m={m}
        </option>
      ))}
    </select>
  );
}

/** One revision: what changed in it or since any other, or the whole of it. */
export function RevisionTab({ kind }: { kind: 'changes' | 'message' }) {
  const { client, report, revision, unsigned } = useReportContext();
  const saveFile = useSaveFile();
  const isChangedLater = report.unsignedChanges.some(({ m }) => m !== null && revision !== null && m >= revision);
  const asSigned = isChangedLater && unsigned === null;
  const { decoded, formChoice } = useFormChoice();
  const [chosen, setChosen] = useKeptState<number | undefined>('against', undefined);
  const others = report.revisions.map(({ m }) => m).filter((m) => m !== revision);
  const canCompare = kind === 'changes' && others.length > 1;
  const against = canCompare ? others.find((m) => m === chosen) : undefined;
  const query = useWorkerQuery(`${revision} ${asSigned}`, (worker) =>
    asSigned ? worker.call('describeUndone', revision) : null,
  );
  const undone = query.fresh ? query.answer : null;
  const provenSigners = asSigned ? (undone?.signers ?? 'pending') : null;
  const ends = [against ?? 0, revision ?? 0];
  const title =
    against === undefined
      ? revisionCaption(report, { m: revision, kind, provenSigners })
      : `m=${Math.min(...ends)} → m=${Math.max(...ends)}: all changes between them`;
  // Each is the reason why that part could not be rebuilt, if it could not.
  const { header: headerUnknown, body: bodyUnknown } = undone ?? report.revisions.find(({ m }) => m === revision) ?? {};
  const saveLabel = bodyUnknown ? 'Download the header' : 'Download .eml';
  const save = async () =>
    saveFile(
      revision === null ? 'message.eml' : `revision-${revision}.eml`,
      await client.call('revisionFile', revision, asSigned),
    );
  return (
    <>
      <Toolbar>
        <h3 className="min-w-0 flex-1 basis-48 font-medium wrap-anywhere">{title}</h3>
        {canCompare && <CompareWith others={others} against={against} onChange={setChosen} />}
        {formChoice}
        <button
          type="button"
          className="button button-small"
          disabled={Boolean(headerUnknown)}
          aria-label={saveLabel}
          title={headerUnknown ?? saveLabel}
          onClick={save}
        >
          <Download size={13} aria-hidden />
          .eml
        </button>
      </Toolbar>
      <RowsView
        spec={{ kind, m: revision, against, decoded, annotated: true, asSigned }}
        label={kind === 'changes' ? 'Changes' : 'Rebuilt message'}
      />
    </>
  );
}
