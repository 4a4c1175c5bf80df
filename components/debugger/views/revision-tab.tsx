'use client';
import { Download } from 'lucide-react';
import type { Report } from '@/lib/report/schema';
import { download } from '../../ui/browser';
import { useInspection } from '../state/inspection';
import { RowsView } from './rows-view';
import { Toolbar } from './toolbar';

function caption({ instances, signatures, revisions }: Report, m: number | null, kind: 'changes' | 'message'): string {
  if (m === null) return 'The message as received';
  const signer = signatures.find(
    ({ i }) => i === instances.find((instance) => instance.m === Math.max(m, 1))?.signedBy,
  );
  const hop = signer ? `${signer.domain ?? 'the signer'} (i=${signer.i})` : 'a hop that did not sign';
  if (m === 0) return `m=0: what ${hop} says it received. No hash covers it.`;
  const isFirst = !revisions.some((revision) => revision.m === m - 1);
  const fails = instances.some(
    (instance) => instance.m === m && (instance.header === 'fail' || instance.body === 'fail'),
  );
  const change = fails
    ? `changed by ${hop}, and perhaps by others: m=${m} does not match its hashes`
    : `changed by ${hop}`;
  if (kind === 'changes' && !isFirst) return `m=${m - 1} → m=${m}: ${change}`;
  if (fails && m !== revisions.at(-1)?.m) return `m=${m}: rebuilt, but not to what ${hop} hashed`;
  if (m === 1 && isFirst && revisions.length > 1) return `m=1: the original, as ${hop} sent it`;
  return m === revisions.at(-1)?.m ? `m=${m}: the message as received` : `m=${m}: rebuilt, as ${hop} sent it`;
}

/** One revision: what changed in it, or the whole of it. */
export function RevisionTab({ kind }: { kind: 'changes' | 'message' }) {
  const { client, report, revision } = useInspection();
  const { header, body } = report.revisions.find(({ m }) => m === revision) ?? {};
  const save = async () =>
    download(
      revision === null ? 'message.eml' : `revision-${revision}.eml`,
      await client.call('revisionFile', revision),
    );
  return (
    <>
      <Toolbar>
        <h3 className="min-w-0 flex-1 font-medium wrap-anywhere">{caption(report, revision, kind)}</h3>
        <button
          type="button"
          className="button button-small"
          disabled={Boolean(header)}
          title={header ?? undefined}
          onClick={save}
        >
          <Download size={13} aria-hidden />
          {body ? 'Download the header' : 'Download .eml'}
        </button>
      </Toolbar>
      <RowsView spec={{ kind, m: revision }} label={kind === 'changes' ? 'Changes' : 'Rebuilt message'} />
    </>
  );
}
