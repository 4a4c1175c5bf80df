'use client';
import { Download } from 'lucide-react';
import type { Report } from '@/lib/report/schema';
import { download } from '../../ui/browser';
import { useKeptState } from '../../ui/kept-state';
import { useReportContext } from '../state/report-context';
import { useFormChoice } from './form-choice';
import { RowsView } from './rows-view';
import { Toolbar } from './toolbar';

/** The hop that signed revision `m`. Revision 0 is what the signer of revision 1 says it received. */
function signerName({ instances, signatures }: Report, m: number): string {
  const instance = instances.find((candidate) => candidate.m === Math.max(m, 1));
  const signer = signatures.find(({ i }) => i === instance?.signedBy);
  return signer ? `${signer.domain ?? 'the signer'} (i=${signer.i})` : 'a hop that did not sign';
}

/** The hashes of revision `m` that fail, such as `m2.body`. */
function failedHashes({ instances }: Report, m: number): string[] {
  const instance = instances.find((candidate) => candidate.m === m);
  if (!instance) return [];
  return (['header', 'body'] as const)
    .filter((part) => instance[part] === 'fail')
    .map((part) => `${instance.id}.${part}`);
}

function caption(report: Report, m: number | null, kind: 'changes' | 'message', asSigned: boolean): string {
  const { revisions, unsignedChanges } = report;
  if (m === null) return 'The message as received';
  const hop = signerName(report, m);
  if (m === 0) return `m=0: what ${hop} says it received. No hash covers it.`;
  const isFirst = !revisions.some((revision) => revision.m === m - 1);
  const isNewest = m === revisions.at(-1)?.m;
  const failed = failedHashes(report, m);
  // A proved unsigned change is shown on its own, so it does not get mixed into the signer's changes.
  const isExplained = failed.every((check) => unsignedChanges.some(({ checks }) => checks.includes(check)));
  if (kind === 'changes' && !isFirst) {
    const doubt = isExplained ? '' : `, and perhaps by others: m=${m} does not match its hashes`;
    return `m=${m - 1} → m=${m}: changed by ${hop}${doubt}`;
  }
  if (asSigned && !isExplained) return `m=${m}: with later unsigned changes undone, but not yet what ${hop} hashed`;
  if (asSigned) return `m=${m}: as ${hop} signed it, with later unsigned changes undone`;
  if (failed.length && !isNewest) return `m=${m}: rebuilt, but not to what ${hop} hashed`;
  if (m === 1 && isFirst && revisions.length > 1) return `m=1: the original, as ${hop} sent it`;
  return isNewest ? `m=${m}: the message as received` : `m=${m}: rebuilt, as ${hop} sent it`;
}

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
  const isChangedLater = report.unsignedChanges.some(({ m }) => m !== null && revision !== null && m >= revision);
  const asSigned = isChangedLater && unsigned === null;
  const { decoded, formChoice } = useFormChoice();
  const [chosen, setChosen] = useKeptState<number | undefined>('against', undefined);
  const others = report.revisions.map(({ m }) => m).filter((m) => m !== revision);
  const canCompare = kind === 'changes' && others.length > 1;
  const against = canCompare ? others.find((m) => m === chosen) : undefined;
  const ends = [against ?? 0, revision ?? 0];
  const title =
    against === undefined
      ? caption(report, revision, kind, asSigned)
      : `m=${Math.min(...ends)} → m=${Math.max(...ends)}: all changes between them`;
  // Each is the reason why that part could not be rebuilt, if it could not.
  const { header: headerUnknown, body: bodyUnknown } = report.revisions.find(({ m }) => m === revision) ?? {};
  const saveLabel = bodyUnknown ? 'Download the header' : 'Download .eml';
  const save = async () =>
    download(
      revision === null ? 'message.eml' : `revision-${revision}.eml`,
      await client.call('revisionFile', revision),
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
          title={headerUnknown ?? (asSigned ? `${saveLabel}, with the unsigned changes still in it` : saveLabel)}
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
