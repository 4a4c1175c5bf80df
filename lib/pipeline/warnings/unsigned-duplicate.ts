// RFC 6376 §8.15: a signature takes fields from the bottom, and mail programs mostly show the one on top.
import { listed } from '../../base/words.ts';
import { pickFields } from '../../mail/canonical-field.ts';
import { displayName, type Field, fieldsBottomUp, READER_FIELDS } from '../../mail/message.ts';
import { type Notice, warning } from '../../mail/notice.ts';
import { signedFields } from '../../protocol/dkim1/canonical.ts';
import type { Dkim1Check } from '../../protocol/dkim1/verify.ts';
import { type Chain, hopName } from '../../protocol/dkim2/chain.ts';
import { type Content, isKnown } from '../../protocol/dkim2/revisions.ts';
import type { Verification } from '../../protocol/dkim2/verify.ts';

// Each server on the way adds its own copy of these, and no mail program shows them.
const TRACE_FIELD =
  /^(?:(?:x-)?received|received-spf|return-path|delivered-to|authentication-results|arc-.*|dkim2?-signature|mail-version|message-instance)$/;
const MOST_WARNINGS = 8;

/** The names of the repeated fields whose top copy is unsigned, though another copy is signed or readers see them. */
export function unsignedCopies(fields: readonly Field[], signed: readonly Field[]): string[] {
  const covered = new Set(signed);
  const keys: string[] = [];
  for (const [key, copies] of fieldsBottomUp(fields)) {
    if (copies.length < 2 || covered.has(copies.at(-1) as Field) || TRACE_FIELD.test(key)) continue;
    if (READER_FIELDS.includes(key) || copies.some((copy) => covered.has(copy))) keys.push(key);
  }
  return keys;
}

/** The format of November 2025 lists fields too, in the top signature and the top instance. Null for other formats. */
export function dkim2SignedFields(fields: readonly Field[], { signatures, instances }: Chain): Field[] | null {
  const names = signatures.at(-1)?.signedNames;
  return names ? [...pickFields(fields, names), ...pickFields(fields, instances.at(-1)?.hashedNames ?? [])] : null;
}

export function unsignedDuplicates({ fields }: Content, dkim1: readonly Dkim1Check[], dkim2: Verification): Notice[] {
  if (!isKnown(fields)) return [];
  const signersByKey = new Map<string, Set<string>>();
  const note = (signer: string, signed: readonly Field[]) => {
    for (const key of unsignedCopies(fields, signed))
      signersByKey.set(key, (signersByKey.get(key) ?? new Set<string>()).add(signer));
  };
  for (const { signature, header, faults } of dkim1) {
    if (header === 'pass' && !faults.length)
      note(`the DKIM1 signature of ${signature.domain}`, signedFields(signature, fields));
  }
  const signedByDkim2 = dkim2.result === 'pass' && dkim2SignedFields(fields, dkim2.chain);
  if (signedByDkim2) note(`the signature of ${hopName(dkim2.chain.signatures.at(-1))}`, signedByDkim2);

  // Those that readers see come first, so that many other repeated fields cannot push them out.
  const keys = new Set([...READER_FIELDS.filter((key) => signersByKey.has(key)), ...signersByKey.keys()]);
  return [...keys].slice(0, MOST_WARNINGS).map((key) => {
    const signers = listed([...(signersByKey.get(key) ?? [])]);
    const message = `There is more than one ${displayName(key)} field, and the top one is not covered by ${signers}. Anyone could have added it, and a mail program may use it.`;
    return warning('unsigned-duplicate', message);
  });
}
