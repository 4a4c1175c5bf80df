import { memo } from '../base/memo.ts';
import type { Evidence } from '../pipeline/evidence.ts';
import { isKnown, type Revision, revisionToBytes } from '../protocol/dkim2/revisions.ts';
import { bytesDiffView, exactView, hexView } from './bytes-view.ts';
import { changesView } from './changes-view.ts';
import { fieldView, taggedFields, withTaggedFields } from './field-view.ts';
import { hashedChecks } from './hashed-bytes.ts';
import { changeBetween, historyOf, provenChange } from './history.ts';
import { messageView } from './message-view.ts';
import { noteView, type View } from './rows.ts';

interface RevisionSpec {
  kind: 'changes' | 'message';
  m: number | null;
  /** The revision to compare with. Without it, the changes are those of the hop that made `m`. */
  against?: number | undefined;
  /** Show encoded words and MIME parts as text. */
  decoded?: boolean;
  /** Open the changes with a sentence, and mark the message's lines with their hops. */
  annotated?: boolean;
  /** Show the message with the changes of later hops that did not sign undone. */
  asSigned?: boolean;
}

/** Names a view of an analysis. `opened` lists the folds that the user has opened. */
export type ViewSpec = { opened?: readonly string[] } & (
  | RevisionSpec
  | { kind: 'unsigned'; index: number; decoded?: boolean }
  | { kind: 'hashed'; check: string; hex: boolean }
  | { kind: 'diagnosis'; index: number }
  | { kind: 'field'; id: string }
);

/** A message without instances has one revision: itself. */
function revisionAt({ verification, delivery }: Evidence, m: number | null): Revision | undefined {
  const { revisions } = verification;
  if (!revisions.length) return { ...delivery.received, m: Number.POSITIVE_INFINITY, instance: undefined };
  return m === null ? revisions[0] : revisions.find((revision) => revision.m === m);
}

/** The revision that a view shows, and that its download holds. */
export function shownRevision(evidence: Evidence, m: number | null, asSigned = false): Revision | undefined {
  const revision = revisionAt(evidence, m);
  return (revision && asSigned && historyOf(evidence).signed.get(revision.m)) || revision;
}

/** The received revision is given back octet for octet. */
export function revisionBytes(evidence: Evidence, revision: Revision): Uint8Array {
  const { received, message } = evidence.delivery;
  const { chain, revisions } = evidence.verification;
  const isUntouched = revision.fields === received.fields && revision.body === received.body;
  if (isUntouched && revision.m >= (revisions[0]?.m ?? 0) && isKnown(received.fields)) return message.bytes;
  const fields = isKnown(revision.fields) ? withTaggedFields(revision.fields, evidence) : revision.fields;
  return revisionToBytes({ ...revision, fields }, chain);
}

/** A string says why the check has no octets. */
export const hashedBytes = (evidence: Evidence, check: string) =>
  checksOf(evidence).get(check)?.() ?? 'the message has no such check';

const checksOf = memo(hashedChecks);

function revisionView(evidence: Evidence, spec: RevisionSpec, opened: readonly string[]): View {
  const { kind, m, against, decoded, annotated, asSigned } = spec;
  const shown = shownRevision(evidence, m, asSigned);
  if (!shown) return noteView(`There is no revision m=${m}.`);
  if (kind === 'message') return messageView(shown, evidence, { decoded, authors: annotated });
  const style = { decoded, summary: annotated, opened };
  if (against !== undefined) {
    const change = changeBetween(evidence, Math.min(against, shown.m), Math.max(against, shown.m));
    return change ? changesView(change, style) : noteView(`There is no revision m=${against}.`);
  }
  const declared = historyOf(evidence).changes.find((change) => !change.isUnsigned && change.m === shown.m);
  return declared ? changesView(declared, style) : messageView(shown, evidence, { decoded });
}

export function buildView(evidence: Evidence, spec: ViewSpec): View {
  const { opened = [] } = spec;
  switch (spec.kind) {
    case 'changes':
    case 'message':
      return revisionView(evidence, spec, opened);
    case 'unsigned': {
      const change = evidence.unsignedChanges[spec.index];
      return change ? changesView(provenChange(change, evidence), spec) : noteView('No such change was found.');
    }
    case 'hashed': {
      const hashed = hashedBytes(evidence, spec.check);
      if (typeof hashed === 'string') return noteView(`Nothing was hashed: ${hashed}.`);
      return spec.hex ? hexView(hashed.bytes) : exactView(hashed.bytes);
    }
    case 'diagnosis': {
      const octets = evidence.diagnoses[spec.index]?.octets;
      return octets
        ? bytesDiffView(octets.verifier(), octets.signer(), opened)
        : noteView('The octets are the same on both sides.');
    }
    case 'field': {
      const tagged = taggedFields(evidence).find(({ id }) => id === spec.id);
      return tagged ? fieldView(tagged.field, tagged) : noteView('The field is missing.');
    }
  }
}
