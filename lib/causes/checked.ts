import type { Dkim1Check } from '../protocol/dkim1/verify.ts';
import type { Delivery, Verification } from '../protocol/dkim2/verify.ts';

/** A message with all its checks done. */
export interface Checked {
  delivery: Delivery;
  verification: Verification;
  dkim1: readonly Dkim1Check[];
}

/** The id of a DKIM-Signature in the report, from its place among them. */
export const dkim1Id = (index: number): string => `dkim${index + 1}`;

/** The ids of the hashes and signatures that are in one state. */
export function checksThat({ verification, dkim1 }: Checked, wanted: 'pass' | 'fail'): string[] {
  const hashed = [
    ...verification.instances.map((check) => ({ id: check.instance.id, check })),
    ...dkim1.map((check, index) => ({ id: dkim1Id(index), check })),
  ];
  const signed = verification.signatures.filter(({ state }) => state === wanted);
  return [
    ...hashed.flatMap(({ id, check }) =>
      (['header', 'body'] as const).filter((part) => check[part] === wanted).map((part) => `${id}.${part}`),
    ),
    ...signed.map(({ signature }) => `${signature.id}.signature`),
  ];
}
