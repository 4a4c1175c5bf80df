import { info, type Notice, warning } from '../mail/notice.ts';
import { missingExplodedFlags } from '../protocol/best-practice/exploded.ts';
import type { Dkim1Check } from '../protocol/dkim1/verify.ts';
import { isNullRecipe } from '../protocol/dkim2/recipe/recipe.ts';
import type { Delivery, Verification } from '../protocol/dkim2/verify.ts';
import { notPortable } from './warnings/not-portable.ts';
import { oldDraft } from './warnings/old-draft.ts';
import { unsignedBodies } from './warnings/unsigned-body.ts';
import { unsignedDuplicates } from './warnings/unsigned-duplicate.ts';

interface Checked {
  verification: Verification;
  dkim1: readonly Dkim1Check[];
  delivery: Delivery;
}

function notFullyVerified({ chain, result }: Verification): Notice[] {
  const lost = chain.instances.find(({ recipe }) => recipe && isNullRecipe(recipe));
  if (!lost || result !== 'pass') return [];
  const message = `Not fully verified: m=${lost.number} has a null recipe, so hashes below it were not checked. This draft has no error for that.`;
  return [warning('not-fully-verified', message)];
}

/** What the checks accepted, but a reader of the verdict must know. */
export function checkWarnings({ verification, dkim1, delivery }: Checked): Notice[] {
  return [
    ...notFullyVerified(verification),
    ...oldDraft(verification),
    ...verification.findings.flatMap(({ caveats = [] }) => caveats),
    ...notPortable(verification),
    ...unsignedDuplicates(delivery.received, dkim1, verification),
    ...unsignedBodies(dkim1),
    ...missingExplodedFlags(verification.chain).map((message) => info('exploded-missing', message)),
  ];
}
