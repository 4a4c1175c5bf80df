// The parties that can be at fault, and what each is called.
import { hopName, type Signature } from '../../protocol/dkim2/chain.ts';
import type { CheckedMessage } from '../checked.ts';
import type { Failure } from '../diagnosis.ts';
import type { Party } from './parties.ts';

/** What a hop is suspected of: wrong signing code, a wrong recipe, or a change that it did not declare. */
export type HopFault = 'signing' | 'recipe' | 'no-instance' | 'change-after-hash';

export interface Suspect {
  party: Party;
  /** The hop; for a relay, the hop before it. Null for DKIM1, and where no hop signed. */
  i: number | null;
  /** "list.example (i=2)", or "a relay after list.example (i=2)". */
  name: string;
  /** What it would have done, to follow the name and a colon. */
  reason: string;
  fault?: HopFault;
}

/** One separate fault. */
export interface Blame {
  checks: string[];
  /** The likeliest first. There is at least one. */
  suspects: Suspect[];
  failures: Failure[];
  /** The instance whose recipe is the first suspect, if one is. */
  recipe?: number | undefined;
}

export const THIS_COPY = 'this copy of the message';

export const theCopy = (reason = 'it was altered when it was saved or pasted'): Suspect => ({
  party: 'copy',
  i: null,
  name: THIS_COPY,
  reason,
});

/** The suspects that go with one signer. */
export interface Signer {
  hop(reason: string, fault?: HopFault): Suspect;
  relayAfter(reason: string): Suspect;
  key(reason: string): Suspect;
}

/** Anyone can write a domain into a field, so it is named firmly only when its signature passes. */
function signerNamed(i: number | null, name: string, isVerified: boolean): Signer {
  return {
    hop: (reason, fault = 'signing') => ({
      party: 'hop',
      i,
      name: isVerified ? name : `whoever signed as ${name}`,
      reason,
      fault,
    }),
    relayAfter: (reason) => ({ party: 'relay', i, name: `a relay after ${name}`, reason }),
    key: (reason) => ({ party: 'key', i, name: `the DNS record of ${name}`, reason }),
  };
}

export const passesAt = ({ verification }: CheckedMessage, signature: Signature | undefined): boolean =>
  verification.signatures.some((check) => check.signature === signature && check.state === 'pass');

export const dkim2Signer = (checked: CheckedMessage, signature: Signature | undefined): Signer =>
  signerNamed(signature?.number ?? null, hopName(signature), !signature || passesAt(checked, signature));

export function dkim1Signer({ dkim1 }: CheckedMessage, index: number): Signer {
  const check = dkim1[index];
  return signerNamed(null, check?.signature.domain ?? 'an unreadable domain', check?.header === 'pass');
}

export const isSameParty = (a: Suspect | undefined, b: Suspect | undefined): boolean =>
  a?.party === b?.party && a?.i === b?.i && a?.name === b?.name;

const MOST_SUSPECTS = 10;

/** Names each party once, at its first place. */
export function inOrder(...groups: (Suspect | Suspect[] | null | undefined | false)[]): Suspect[] {
  const all = groups.flatMap((group) => group || []);
  return all
    .filter((suspect, index) => all.findIndex((other) => isSameParty(other, suspect)) === index)
    .slice(0, MOST_SUSPECTS);
}
