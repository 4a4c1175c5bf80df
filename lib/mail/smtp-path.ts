// The grammar of RFC 5321 §4.1.2 and §4.1.3, with the UTF-8 of RFC 6531.
import { bytesToText, type Octets, octetsToBytes } from '../base/octets.ts';
import type { Path } from './address.ts';
import { isDomain } from './domain.ts';
import { isLiteral } from './mailbox.ts';
import { ATOM_CHARACTER } from './tokens.ts';

export type PathRole = 'sender' | 'recipient';

const DOT_STRING = new RegExp(`^${ATOM_CHARACTER}+(?:\\.${ATOM_CHARACTER}+)*$`);
const QUOTED_STRING = /^"(?:[ !#-[\]-~\x80-\xff]|\\[ -~])*"$/;
const TAGGED_LITERAL = /^[a-z0-9-]*[a-z0-9]:[!-Z^-~]+$/i;

function isIpv4(text: Octets): boolean {
  const numbers = text.split('.');
  return numbers.length === 4 && numbers.every((number) => /^\d{1,3}$/.test(number) && Number(number) <= 255);
}

function isAddressLiteral(content: Octets): boolean {
  const ipv6 = /^IPv6:(.*)$/i.exec(content)?.[1];
  if (ipv6 !== undefined) return /^[\da-f:.]+$/i.test(ipv6) && URL.canParse(`http://[${ipv6}]`);
  return isIpv4(content) || TAGGED_LITERAL.test(content);
}

/** A source route, `@a.example,@b.example:`, is obsolete but still in the grammar. */
function hasBadRoute({ raw }: Path): boolean {
  const route = /^<?(@[^:]*):/.exec(raw)?.[1];
  return route?.split(',').some((hop) => !hop.startsWith('@') || !isDomain(hop.slice(1))) ?? false;
}

/** Why SMTP would not take a path that `parsePath` could split; null when it would. */
export function smtpPathFault(path: Path, role: PathRole): string | null {
  const { address } = path;
  if (!address) return role === 'recipient' ? 'only a sender may be empty' : null;
  if (!address.host) return role === 'sender' ? 'only a recipient may be postmaster without a domain' : null;
  if (bytesToText(octetsToBytes(path.raw)) === null) return 'it is not UTF-8';
  if (hasBadRoute(path)) return 'its source route is not a list of domains';
  if (!DOT_STRING.test(address.local) && !QUOTED_STRING.test(address.local)) {
    return 'the part before the @ has a character or a dot that needs quotes';
  }
  if (isLiteral(address)) return isAddressLiteral(address.host.slice(1, -1)) ? null : 'its brackets hold no IP address';
  return address.domain && isDomain(address.domain) ? null : 'the part after the @ is not a domain name';
}
