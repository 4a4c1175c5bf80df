import { parseAddressList } from '../../mail/address.ts';
import { relaxedValue } from '../../mail/canonical-field.ts';
import { within } from '../../mail/domain.ts';
import { fieldsNamed } from '../../mail/message.ts';
import { isKnown } from '../../protocol/dkim2/revisions.ts';
import type { Outcome } from '../diagnose.ts';
import { excerpt } from '../undo/change.ts';
import { decodeWords } from '../undo/header/encoded-words.ts';
import { looksRewritten } from '../undo/header/from.ts';

/** Where the From check fails and From was rewritten on the way, the sentence that clears the author. */
export function rewrittenFromNote({ checked, inquiry }: Outcome): { sentence: string; isProven: boolean } | null {
  const { problems, chain } = checked.verification;
  const faults = problems.filter(({ code }) => code === 'from-not-authentic');
  const domains = chain.signatures
    .filter(({ id }) => faults.some(({ location }) => location.id === id))
    .flatMap(({ domain }) => domain ?? []);
  if (!domains.length) return null;
  for (const { before, diagnoses } of inquiry.hops) {
    const [from] = isKnown(before.fields) ? fieldsNamed(before.fields, 'from') : [];
    if (!from || !diagnoses.some(({ changes }) => changes?.some(({ field }) => field?.toLowerCase() === 'from')))
      continue;
    const signed = parseAddressList(relaxedValue(from))?.[0]?.domain;
    const domain = signed && domains.find((signer) => within(signed, signer));
    if (domain)
      return {
        isProven: true,
        sentence: `The From check fails only because From was rewritten on the way. The From that ${domain} signed, ${excerpt(decodeWords(relaxedValue(from)), 80)}, is in its domain.`,
      };
  }
  const isHeaderUnexplained = inquiry.unexplained.some((check) => /^m.*\.header$/.test(check));
  return isHeaderUnexplained && looksRewritten(checked.delivery.message.fields)
    ? {
        isProven: false,
        sentence:
          'From looks as if a list rewrote it on the way, which would make the From check fail through no fault of the author’s. That is not proven.',
      }
    : null;
}
