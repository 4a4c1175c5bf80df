import type { Report } from '@/lib/report/schema';

/** The signature of revision `m`. Revision 0 is what the signer of revision 1 says it received. */
function signerOf({ instances, signatures }: Report, m: number) {
  const instance = instances.find((candidate) => candidate.m === Math.max(m, 1));
  return signatures.find(({ i }) => i === instance?.signedBy);
}

/** The hashes of revision `m` that are in this state, such as `m2.body`. */
function hashesIn({ instances }: Report, m: number, state: 'fail' | 'unchecked'): string[] {
  const instance = instances.find((candidate) => candidate.m === m);
  if (!instance) return [];
  return (['header', 'body'] as const)
    .filter((part) => instance[part] === state)
    .map((part) => `${instance.id}.${part}`);
}

export interface ShownRevision {
  m: number | null;
  kind: 'changes' | 'message';
  /** Set when later unsigned changes are undone in it: the signers whose verified signatures cover what is shown. */
  provenSigners: readonly string[] | 'pending' | null;
}

/** Names what is shown. It is called a hop's own only when that hop's signature vouches for it. */
export function revisionCaption(report: Report, { m, kind, provenSigners }: ShownRevision): string {
  const { revisions, unsignedChanges } = report;
  if (m === null) return 'The message as received';
  const signer = signerOf(report, m);
  const hop = signer ? `${signer.domain ?? 'the signer'} (i=${signer.i})` : 'a hop that did not sign';
  if (m === 0) return `m=0: what ${hop} says it received. No hash covers it.`;
  const isFirst = !revisions.some((revision) => revision.m === m - 1);
  const failed = hashesIn(report, m, 'fail');
  // A proved unsigned change is shown on its own, so it does not get mixed into the signer's changes.
  const isExplained = failed.every((check) => unsignedChanges.some(({ checks }) => checks.includes(check)));
  if (kind === 'changes' && !isFirst) {
    const doubt = isExplained ? '' : `, and perhaps by others: m=${m} does not match its hashes`;
    return `m=${m - 1} → m=${m}: changed by ${hop}${doubt}`;
  }
  if (provenSigners === 'pending') return `m=${m}: with later unsigned changes undone`;
  if (provenSigners) {
    if (provenSigners.includes(hop)) return `m=${m}: as ${hop} signed it, with later unsigned changes undone`;
    const doubt = isExplained ? 'not proved to be what was signed' : `not yet what ${hop} hashed`;
    return `m=${m}: with later unsigned changes undone, but ${doubt}`;
  }
  if (m === revisions.at(-1)?.m) return `m=${m}: the message as received`;
  if (failed.length) return `m=${m}: rebuilt, but not to what ${hop} hashed`;
  if (signer?.signature !== 'pass' || hashesIn(report, m, 'unchecked').length)
    return `m=${m}: rebuilt, but not proved to be what ${hop} sent`;
  return m === 1 && isFirst ? `m=1: the original, as ${hop} sent it` : `m=${m}: rebuilt, as ${hop} sent it`;
}
