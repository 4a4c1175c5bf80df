import { isAscii, type Octets } from '../base/octets.ts';
import { readAddressList } from './address-list.ts';
import { type Address, toAddress } from './mailbox.ts';

/** An SMTP path. */
export interface Path {
  /** As written. */
  raw: Octets;
  bracketed: boolean;
  /** Null for the null path, `<>`. */
  address: Address | null;
}

const MOST_PATH_OCTETS = 1024;
const SOURCE_ROUTE = /^@[^:"<>]*:/;
// A quoted or plain local part, "@", and an address literal or a domain. It captures the two sides.
const MAILBOX = /^("(?:[^"\\\0-\x1f]|\\[ -~])*"|[^\0- "<>@,]+)@(\[[^\0- [\]]*\]|[^\0- "<>@,[\]]+)$/;

/** Splits a reverse or forward path, with or without its brackets. `smtpPathFault` checks its grammar. */
export function parsePath(raw: Octets): Path | null {
  if (raw.length > MOST_PATH_OCTETS) return null;
  const bracketed = raw.startsWith('<') && raw.endsWith('>');
  const inner = bracketed ? raw.slice(1, -1) : raw;
  if (!inner) return { raw, bracketed, address: null };
  // RFC 5321 allows this one recipient without a domain.
  if (/^postmaster$/i.test(inner)) return { raw, bracketed, address: { local: 'postmaster', host: '', domain: null } };
  const [, local, host] = MAILBOX.exec(inner.replace(SOURCE_ROUTE, '')) ?? [];
  return local && host ? { raw, bracketed, address: toAddress(local, host) } : null;
}

/** Equal for two paths exactly when §14.4 has them match: local part exact, domain caseless. */
export const pathIdentity = ({ address }: Path): Octets =>
  address ? `${address.local}@${address.domain ?? address.host.toLowerCase()}` : '';

export const bracketed = (path: Path): Octets => (path.bracketed ? path.raw : `<${path.raw}>`);

/** How many different mailboxes the paths name. */
export const countMailboxes = (paths: readonly Path[]): number => new Set(paths.map(pathIdentity)).size;

/** Its domain is written in Unicode, not in the `xn--` form of DNS. */
export const hasULabels = ({ address }: Path): boolean => address !== null && !isAscii(address.host);

/** The addresses of a field such as From. Null when any part is not an address. */
export const parseAddressList = (value: Octets): Address[] | null => readAddressList(value)?.addresses ?? null;
