import { LIMITS } from '../base/limits.ts';
import { bytesToText, type Octets, octetsToBytes } from '../base/octets.ts';
import { unfold } from '../base/whitespace.ts';
import { toALabels } from './domain.ts';

export interface Address {
  local: Octets;
  /** As A-labels; null for a domain literal or a name that is not valid. */
  domain: string | null;
  /** The domain as written. */
  host: Octets;
}

/** An SMTP path. */
export interface Path {
  /** As written. */
  raw: Octets;
  bracketed: boolean;
  /** Null for the null path, `<>`. */
  address: Address | null;
}

function toAddress(local: Octets, host: Octets): Address {
  const text = bytesToText(octetsToBytes(host));
  return { local, host, domain: text === null ? null : toALabels(text) };
}

export const isLiteral = ({ host }: Address): boolean => host.startsWith('[');

const MOST_PATH_OCTETS = 1024;
const SOURCE_ROUTE = /^@[^:"<>]*:/;
const MAILBOX = /^("(?:[^"\\\0-\x1f]|\\[ -~])*"|[^\0- "<>@,]+)@(\[[^\0- [\]]*\]|[^\0- "<>@,[\]]+)$/;

/** Reads a reverse or forward path, with or without its brackets. Null when it is neither. */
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

/** The index after the comment, quoted string or literal that opens at `start`; -1 if it never closes. */
export function skipEnclosed(text: Octets, start: number): number {
  const open = text[start];
  const close = open === '(' ? ')' : open === '[' ? ']' : '"';
  let depth = 1;
  for (let at = start + 1; at < text.length; at++) {
    if (text[at] === '\\') at++;
    else if (text[at] === close && --depth === 0) return at + 1;
    else if (open === '(' && text[at] === '(') depth++;
  }
  return -1;
}

/** RFC 5322 tokens, without comments and white space. Null when one is left open. */
function tokenize(text: Octets): Octets[] | null {
  const tokens: Octets[] = [];
  const atom = /[^ \t()<>[\]:;@,."]+/y;
  for (let at = 0; at < text.length; ) {
    const first = text.charAt(at);
    atom.lastIndex = at;
    const end = '("['.includes(first) ? skipEnclosed(text, at) : atom.test(text) ? atom.lastIndex : at + 1;
    if (end < 0) return null;
    if (!' \t('.includes(first)) tokens.push(text.slice(at, end));
    at = end;
  }
  return tokens;
}

const isWord = (token: Octets): boolean => !'<>:;@,.)]'.includes(token);

function readAddrSpec(tokens: Octets[]): Address | null {
  const at = tokens.indexOf('@');
  const sides = [tokens.slice(0, Math.max(at, 0)), tokens.slice(at + 1)];
  const dotted = (side: Octets[]) =>
    side.length > 0 &&
    side.every((token, index) => token === '.' || (isWord(token) && (side[index - 1] ?? '.') === '.'));
  const [local = '', host = ''] = sides.map((side) => side.join(''));
  return sides.every(dotted) ? toAddress(local, host) : null;
}

function readMailbox(tokens: Octets[]): Address | null {
  const open = tokens.indexOf('<');
  if (open < 0) return readAddrSpec(tokens);
  // A bare address as the display name is refused: mail programs disagree on which one they show.
  if (tokens.at(-1) !== '>' || !tokens.slice(0, open).every((token) => token === '.' || isWord(token))) return null;
  const inner = tokens.slice(open + 1, -1);
  return readAddrSpec(inner[0] === '@' ? inner.slice(inner.indexOf(':') + 1) : inner);
}

/**
 * The addresses of a From field, groups opened. Null when any part is not an address.
 * Encoded words stay encoded: an address inside one is only a display name.
 */
export function parseAddressList(value: Octets): Address[] | null {
  const tokens = value.length <= LIMITS.fromOctets && tokenize(unfold(value));
  if (!tokens) return null;
  const addresses: Address[] = [];
  let pending: Octets[] = [];
  let inAngles = false;
  for (const token of [...tokens, ',']) {
    if (token === '<' || token === '>') inAngles = token === '<';
    if (inAngles || !',;:'.includes(token)) {
      pending.push(token);
      continue;
    }
    if (token === ':' && pending.includes('@')) return null;
    if (token !== ':' && pending.length) {
      const address = readMailbox(pending);
      if (!address) return null;
      addresses.push(address);
    }
    pending = [];
  }
  return inAngles ? null : addresses;
}
