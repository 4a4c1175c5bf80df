import { listed } from '../base/words.ts';
import { hopName, signerOf } from '../dkim2/chain.ts';
import { STANDARD_SIGNING_FORM } from '../dkim2/signing-input.ts';
import type { Verification } from '../dkim2/verify.ts';
import type { MistakeCode } from './catalogue.ts';
import { Casebook, type Diagnosis } from './diagnosis.ts';
import { diagnoseHashes, stretchAfter } from './hashes.ts';
import { diagnoseSignature } from './signatures.ts';

/** What can be said of failures that no known mistake explains. None of it is proof. */
export interface Unexplained {
  checks: string[];
  hints: string[];
  tried: MistakeCode[];
  exhausted: boolean;
}

function hashHint(
  { instances, chain }: Verification,
  part: 'header' | 'body',
  unexplained: readonly string[],
): string[] {
  const failing = instances.filter(({ instance }) => unexplained.includes(`${instance.id}.${part}`));
  const highest = failing.at(-1)?.instance.number;
  if (highest === undefined) return [];
  const names = (checks: typeof instances) => listed(checks.map(({ instance }) => `m=${instance.number}`));
  const intact = instances.filter((check) => check[part] === 'pass');
  const known = `The ${part} is damaged at ${names(failing)}${intact.length ? `, and intact at ${names(intact)}` : ''}.`;
  const signer = hopName(signerOf(chain, highest));
  const hasRecipeAbove = instances.some(({ instance }) => instance.number === highest + 1 && instance.recipe);
  const recipe = hasRecipeAbove ? `, the recipe of m=${highest + 1} is wrong` : '';
  return [`${known} It was changed ${stretchAfter(chain, highest)}${recipe}, or ${signer} hashed something else.`];
}

function signatureHints({ signatures }: Verification, unexplained: readonly string[]): string[] {
  return signatures
    .filter(({ signature }) => unexplained.includes(`${signature.id}.signature`))
    .slice(0, 3)
    .map(({ signature, items }) => {
      const hop = hopName(signature);
      const rightKey = items
        .flat()
        .some(({ state, key, item }) => state === 'fail' && item.value && key?.rsa?.recoverDigest(item.value));
      if (rightKey)
        return `The key of ${hop} made its signature, but over other octets: a DKIM2 field was edited since, or the signing input was built differently.`;
      return `The signature of ${hop} was made with another key or over other octets: the key may have been replaced, or a DKIM2 field edited since.`;
    });
}

/** Tries the known mistakes on every failed hash, signature and recipe. It never changes a verdict. */
export async function diagnose(
  verification: Verification,
  messageBytes: number,
): Promise<{ diagnoses: Diagnosis[]; unexplained: Unexplained | null }> {
  const book = new Casebook(messageBytes);
  const signingForm = verification.rules.signingForms[0]?.form ?? STANDARD_SIGNING_FORM;
  for (const check of verification.signatures) await diagnoseSignature(check, signingForm, book);
  await diagnoseHashes(verification, book);

  const { diagnoses, unexplained: checks, exhausted } = book;
  if (!checks.length) return { diagnoses, unexplained: null };
  const hints = [
    ...signatureHints(verification, checks),
    ...hashHint(verification, 'header', checks),
    ...hashHint(verification, 'body', checks),
  ];
  return { diagnoses, unexplained: { checks, hints, tried: [...book.tried], exhausted } };
}
