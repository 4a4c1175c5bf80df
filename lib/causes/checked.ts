import type { Dkim1Check } from '../protocol/dkim1/verify.ts';
import type { Delivery, Verification } from '../protocol/dkim2/verify.ts';

/** A message with all its checks done. */
export interface CheckedMessage {
  delivery: Delivery;
  verification: Verification;
  dkim1: readonly Dkim1Check[];
}

/** The report's id for a DKIM-Signature. The top-most has index 0, and is `dkim1`. */
export const dkim1Id = (index: number): string => `dkim${index + 1}`;

/** The ids of the hashes and signatures that pass, such as `m1.body`. */
export function passingChecks({ verification, dkim1 }: CheckedMessage): string[] {
  const ids: string[] = [];
  const withHashes = [
    ...verification.instances.map((check) => ({ id: check.instance.id, check })),
    ...dkim1.map((check, index) => ({ id: dkim1Id(index), check })),
  ];
  for (const { id, check } of withHashes) {
    if (check.header === 'pass') ids.push(`${id}.header`);
    if (check.body === 'pass') ids.push(`${id}.body`);
  }
  for (const { state, signature } of verification.signatures) {
    if (state === 'pass') ids.push(`${signature.id}.signature`);
  }
  return ids;
}
