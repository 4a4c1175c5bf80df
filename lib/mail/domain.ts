import { isAscii } from '../base/octets.ts';

const LABEL = /^[a-z0-9](?:[a-z0-9-]{0,61}[a-z0-9])?$/i;
const DNS_LABEL = /^[\w-]{1,63}$/;
const MOST_OCTETS = 253;

/** RFC 5321's Domain, which selectors follow too. */
export const isDomain = (name: string): boolean =>
  name.length <= MOST_OCTETS && name.split('.').every((label) => LABEL.test(label));

/** Laxer than `isDomain`: anything that can safely be asked of DNS, underscores included. */
export const isDnsName = (name: string): boolean =>
  name.length <= MOST_OCTETS && name.split('.').every((label) => DNS_LABEL.test(label));

/** The lower-case A-label form of a name, or null when it has none (a domain literal, say). */
export function toALabels(name: string): string | null {
  if (isAscii(name)) return isDnsName(name) ? name.toLowerCase() : null;
  // URL does the IDNA mapping, but would also honour "/", "@" and "%", and read digits as an address.
  if (name.length > 1024 || /[^\w.\-\u0080-\uffff]/.test(name)) return null;
  try {
    const mapped = new URL(`http://${name}.a`).hostname.slice(0, -2);
    return isDnsName(mapped) ? mapped : null;
  } catch {
    return null;
  }
}

/** The relaxed domain match of §7: `inner` is `outer`, or a subdomain of it. Both are A-labels. */
export const within = (inner: string | null, outer: string | null): boolean =>
  inner !== null && outer !== null && (inner === outer || inner.endsWith(`.${outer}`));

/** One of the two is within the other, so one party probably runs both. */
export const areRelated = (a: string | null, b: string | null): boolean => within(a, b) || within(b, a);
