'use client';
import { Download } from 'lucide-react';
import type { Report } from '@/lib/report/schema';
import { download } from '../../ui/browser';
import { useKeptState } from '../../ui/kept-state';
import { useInspection } from '../state/inspection';
import { useFormChoice } from './form-choice';
import { RowsView } from './rows-view';
import { Toolbar } from './toolbar';

function caption(report: Report, m: number | null, kind: 'changes' | 'message', asSigned: boolean): string {
  const { instances, signatures, revisions, unsignedChanges } = report;
  if (m === null) return 'The message as received';
  const signer = signatures.find(
    ({ i }) => i === instances.find((instance) => instance.m === Math.max(m, 1))?.signedBy,
  );
  const hop = signer ? `${signer.domain ?? 'the signer'} (i=${signer.i})` : 'a hop that did not sign';
  if (m === 0) return `m=0: what ${hop} says it received. No hash covers it.`;
  const isFirst = !revisions.some((revision) => revision.m === m - 1);
  const { id, header, body } = instances.find((instance) => instance.m === m) ?? {};
  const failed = [header === 'fail' && `${id}.header`, body === 'fail' && `${id}.body`].filter(
    (check) => check !== false,
  );
  const fails = failed.length > 0;
  // What an unsigned hop is proved to have done is shown on its own, and not among the signer's changes.
  const isAccountedFor = failed.every((check) => unsignedChanges.some(({ checks }) => checks.includes(check)));
  const change = !isAccountedFor
    ? `changed by ${hop}, and perhaps by others: m=${m} does not match its hashes`
    : `changed by ${hop}`;
  if (kind === 'changes' && !isFirst) return `m=${m - 1} → m=${m}: ${change}`;
  if (asSigned && !isAccountedFor) return `m=${m}: with later unsigned changes undone, but not yet what ${hop} hashed`;
  if (asSigned) return `m=${m}: as ${hop} signed it, with later unsigned changes undone`;
  if (fails && m !== revisions.at(-1)?.m) return `m=${m}: rebuilt, but not to what ${hop} hashed`;
  if (m === 1 && isFirst && revisions.length > 1) return `m=1: the original, as ${hop} sent it`;
  return m === revisions.at(-1)?.m ? `m=${m}: the message as received` : `m=${m}: rebuilt, as ${hop} sent it`;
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
  const { client, report, revision, unsigned } = useInspection();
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
  const { header, body } = report.revisions.find(({ m }) => m === revision) ?? {};
  const saveLabel = body ? 'Download the header' : 'Download .eml';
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
          disabled={Boolean(header)}
          aria-label={saveLabel}
          title={header ?? (asSigned ? `${saveLabel}, with the unsigned changes still in it` : saveLabel)}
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
