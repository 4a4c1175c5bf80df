import { parseAddressList } from '../../mail/address.ts';
import { relaxedValue } from '../../mail/canonical-field.ts';
import { within } from '../../mail/domain.ts';
import { type Field, fieldsNamed } from '../../mail/message.ts';
import { isKnown } from '../../protocol/dkim2/revisions.ts';
import type { DiagnosisResult } from '../diagnose.ts';
import type { ChangeSet } from '../diagnosis.ts';
import { excerpt, fieldsOf } from '../undo/change.ts';
import { decodeWords } from '../undo/header/encoded-words.ts';
import { looksRewritten } from '../undo/header/from.ts';

/** The From field as it was before these changes, if they changed it. */
function earlierFrom({ before, failures }: ChangeSet): Field | undefined {
  const changedFields = fieldsOf(failures.flatMap((failure) => failure.changes).flatMap(({ changes = [] }) => changes));
  if (!isKnown(before.fields) || !changedFields.some((name) => name.toLowerCase() === 'from')) return undefined;
  return fieldsNamed(before.fields, 'from')[0];
}

/** If the From check fails because From was rewritten in transit, a sentence that says the author is not at fault. */
export function rewrittenFromNote({ checked, run }: DiagnosisResult): { sentence: string; isProven: boolean } | null {
  const { problems, chain } = checked.verification;
  const faults = problems.filter(({ code }) => code === 'from-not-authentic');
  const domains = chain.signatures
    .filter(({ id }) => faults.some(({ location }) => location.id === id))
    .flatMap(({ domain }) => domain ?? []);
  if (!domains.length) return null;
  for (const hop of run.changeSets) {
    const from = earlierFrom(hop);
    if (!from) continue;
    const fromDomain = parseAddressList(relaxedValue(from))?.[0]?.domain;
    const domain = fromDomain && domains.find((signer) => within(fromDomain, signer));
    if (!domain) continue;
    const sentence = `The From check fails only because From was rewritten on the way. The From that ${domain} signed, ${excerpt(decodeWords(relaxedValue(from)), 80)}, is in its domain.`;
    return { isProven: true, sentence };
  }
  const isHeaderUnexplained = run.unexplained.some((check) => check.startsWith('m') && check.endsWith('.header'));
  if (!isHeaderUnexplained || !looksRewritten(checked.delivery.message.fields)) return null;
  const sentence =
    'From looks as if a list rewrote it on the way, which would make the From check fail through no fault of the author’s. That is not proven.';
  return { isProven: false, sentence };
}
