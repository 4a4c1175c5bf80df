// RFC 6376 §8.15: a signature takes fields from the bottom, and mail programs mostly show the one on top.
import { listed } from '../../base/words.ts';
import { pickFields } from '../../mail/canonical-field.ts';
import { displayName, type Field, fieldsNamed } from '../../mail/message.ts';
import { type Notice, warning } from '../../mail/notice.ts';
import { signedFields } from '../../protocol/dkim1/canonical.ts';
import type { Dkim1Check } from '../../protocol/dkim1/verify.ts';
import { hopName } from '../../protocol/dkim2/chain.ts';
import { type Content, isKnown } from '../../protocol/dkim2/revisions.ts';
import type { Verification } from '../../protocol/dkim2/verify.ts';

const SHOWN_TO_READERS = ['from', 'subject', 'to', 'date'];

/** A signature that lists the fields it signs. */
interface Coverage {
  signer: string;
  signed: readonly Field[];
}

function dkim1Coverage(fields: readonly Field[], dkim1: readonly Dkim1Check[]): Coverage[] {
  return dkim1
    .filter(({ header, faults }) => header === 'pass' && !faults.length)
    .map(({ signature }) => ({
      signer: `the DKIM1 signature of ${signature.domain}`,
      signed: signedFields(signature, fields),
    }));
}

/** The format of November 2025 lists fields too, in the top signature and the top instance. */
function dkim2Coverage(fields: readonly Field[], { chain, result }: Verification): Coverage[] {
  const top = chain.signatures.at(-1);
  if (result !== 'pass' || !top?.signedNames) return [];
  const hashedNames = chain.instances.at(-1)?.hashedNames ?? [];
  const signed = [...pickFields(fields, top.signedNames), ...pickFields(fields, hashedNames)];
  return [{ signer: `the signature of ${hopName(top)}`, signed }];
}

export function unsignedDuplicates({ fields }: Content, dkim1: readonly Dkim1Check[], dkim2: Verification): Notice[] {
  if (!isKnown(fields)) return [];
  const repeated = SHOWN_TO_READERS.filter((key) => fieldsNamed(fields, key).length > 1);
  if (!repeated.length) return [];
  const coverages = [...dkim1Coverage(fields, dkim1), ...dkim2Coverage(fields, dkim2)];
  return repeated.flatMap((key) => {
    const [top] = fieldsNamed(fields, key);
    const signers = coverages.filter(({ signed }) => top && !signed.includes(top)).map(({ signer }) => signer);
    if (!signers.length) return [];
    const message = `There is more than one ${displayName(key)} field, and the top one is not covered by ${listed([...new Set(signers)])}. Anyone could have added it, and a mail program may show it.`;
    return warning('unsigned-duplicate', message);
  });
}
