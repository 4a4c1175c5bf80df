// Gateways replace each link by a redirect of their own that holds the old one.
import type { Octets } from '../../../base/octets.ts';
import { count } from '../../../base/words.ts';
import { excerpt, type Guess } from '../change.ts';

const LINK = /https?:\/\/[^\s"'<>]{1,4000}[^\s"'<>.,;:!?)\]]/g;
const STARTS_LINK = /^(?:https?|ftp|mailto):/i;
/** Attributes in which a gateway keeps the old link and its checksum beside the redirect. */
const KEPT_BESIDE = /\s+(?:originalsrc|shash|data-saferedirecturl)="[^"]*"/gi;
const LONGEST_TEXT = 2 * 1024 * 1024;
const MOST_HOSTS = 3;

const unescaped = (text: Octets, mark: RegExp): Octets =>
  text.replace(mark, (_, hex: string) => String.fromCharCode(Number.parseInt(hex, 16)));

function fromBase64(text: Octets): Octets {
  try {
    return atob(text.replaceAll('-', '+').replaceAll('_', '/'));
  } catch {
    return '';
  }
}

/** The ways in which a link is packed into one value of a query or path. */
const UNPACKINGS: ((value: Octets) => Octets)[] = [
  (value) => unescaped(value, /%([0-9a-f]{2})/gi),
  (value) => unescaped(value.replaceAll('_', '/'), /-([0-9A-F]{2})/g),
  // "aHR0c" is how "http" starts in base64.
  (value) => (value.startsWith('aHR0c') ? fromBase64(unescaped(value, /%([0-9a-f]{2})/gi)) : ''),
];

/** The link inside a redirect, and whether it was packed. A link that was not packed is still escaped for HTML. */
function originalLink(link: Octets): { link: Octets; wasPacked: boolean } | null {
  const rest = link.replace(/^https?:\/\/[^/?]*/, '');
  // Some gateways put the link between double underscores.
  const fenced = /__(https?:\/\/.+?)__/.exec(rest)?.[1];
  if (fenced) return { link: fenced, wasPacked: false };
  const values = [...rest.matchAll(/[?&;][\w.-]+=([^&]+)/g), ...rest.matchAll(/\/([^/?&]+)/g)];
  const unpacked = values.flatMap(([, value = '']) => UNPACKINGS.map((unpack) => unpack(value)));
  const packed = unpacked.find((value) => STARTS_LINK.test(value) && value.length > 'https://'.length);
  if (packed) return { link: packed, wasPacked: true };
  const appended = /https?:\/\/.+/.exec(rest)?.[0];
  return appended ? { link: appended, wasPacked: false } : null;
}

const hostOf = (link: Octets): Octets => link.split(/[/?]/, 3)[2] ?? '';
// A gateway may spread its redirects over several hosts of one domain.
const domainOf = (link: Octets): Octets => hostOf(link).split('.').slice(-2).join('.');

/** The text with the redirects of one domain undone. The author's own links may be redirects too, and must stay. */
export function withoutRedirects(text: Octets, isHtml: boolean, where: string): Guess[] {
  if (text.length > LONGEST_TEXT) return [];
  const links = text.match(LINK) ?? [];
  const redirects = links.filter(originalLink);
  const domains = [...new Set(redirects.map(domainOf))].slice(0, MOST_HOSTS);
  return domains.flatMap((domain) => {
    const own = redirects.filter((link) => domainOf(link) === domain);
    const sentence = `${count(own.length, 'link')} in ${where} became ${own.length > 1 ? 'redirects' : 'a redirect'} through ${excerpt(hostOf(own[0] ?? ''), 60)}`;
    const undone = (ampersand: string) =>
      text.replace(LINK, (link) => {
        const original = domainOf(link) === domain ? originalLink(link) : null;
        if (!original) return link;
        return original.wasPacked ? original.link.replace(/&(?!amp;)/g, ampersand) : original.link;
      });
    const cost = 2 * own.length > links.length ? -2 : 0;
    const texts = isHtml ? [undone('&amp;'), undone('&')] : [undone('&')];
    return texts.flatMap((earlier, index) =>
      [earlier.replace(KEPT_BESIDE, ''), earlier].map((variant, kept) => ({
        cost: cost + index + kept,
        text: variant,
        change: { code: 'body-links-rewritten' as const, sentence },
      })),
    );
  });
}
