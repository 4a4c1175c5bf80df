// The search undoes only what breaks a signature. Whatever DKIM1 does not sign looks the same on both sides of a diff,
// even if it was changed.
import { CATALOGUE } from '../../causes/catalogue/catalogue.ts';
import { dkim1Id } from '../../causes/checked.ts';
import type { Field } from '../../mail/message.ts';
import type { Evidence } from '../../pipeline/evidence.ts';
import { signedFields } from '../../protocol/dkim1/canonical.ts';
import { isKnown } from '../../protocol/dkim2/revisions.ts';

/** What the signatures that prove a change say of the earlier message. */
export interface SignedExtent {
  coversField(field: Field): boolean;
  body: 'whole' | 'start' | 'nothing';
}

/** Undefined unless DKIM1 alone proves the change. */
export function signedExtent(
  { checks, before }: Evidence['unsignedChanges'][number],
  { dkim1, diagnoses }: Evidence,
): SignedExtent | undefined {
  if (!checks.every((check) => check.startsWith('dkim'))) return undefined;
  const explained = diagnoses.flatMap(({ code, checks }) => (CATALOGUE[code].leavesUnsigned ? [] : checks));
  const signed = new Set<string>();
  let body: SignedExtent['body'] = 'nothing';
  for (const [index, check] of dkim1.entries()) {
    const id = dkim1Id(index);
    if (!checks.some((broken) => broken.startsWith(`${id}.`))) continue;
    const matches = (part: 'header' | 'body') => check[part] === 'pass' || explained.includes(`${id}.${part}`);
    const { signature, key } = check;
    if (key && matches('header') && isKnown(before.fields))
      for (const { raw } of [signature.field, ...signedFields(signature, before.fields)]) signed.add(raw);
    if (matches('body') && body !== 'whole') body = signature.bodyLength === null ? 'whole' : 'start';
  }
  return { coversField: ({ raw }) => signed.has(raw), body };
}
