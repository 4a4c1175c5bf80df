import { bytesToText, type Octets, octetsToBytes } from '../base/octets.ts';
import { toALabels } from './domain.ts';

export interface Address {
  local: Octets;
  /** As A-labels; null for a domain literal or a name that is not valid. */
  domain: string | null;
  /** The domain as written. */
  host: Octets;
}

export function toAddress(local: Octets, host: Octets): Address {
  const text = bytesToText(octetsToBytes(host));
  return { local, host, domain: text === null ? null : toALabels(text) };
}

export const isLiteral = ({ host }: Address): boolean => host.startsWith('[');
