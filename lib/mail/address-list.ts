// The addresses of a header field: RFC 5322 §3.4 and its obsolete forms (§4.4), with groups as RFC 6854 allows in From.
import { LIMITS } from '../base/limits.ts';
import type { Octets } from '../base/octets.ts';
import { unfold } from '../base/whitespace.ts';
import { type Address, toAddress } from './mailbox.ts';
import { ATOM_CHARACTER, tokenize } from './tokens.ts';

export interface AddressList {
  /** The members of a group are listed in its place. */
  addresses: Address[];
  /** The display name has characters that the grammar allows only inside quotes. */
  unquotedName: boolean;
}

const ATOM = new RegExp(`^${ATOM_CHARACTER}`);

/** One character for each token: `a` for an atom, `"` for a quoted string, `[` for a literal; any other is itself. */
const kindOf = (token: Octets): string => (ATOM.test(token) ? 'a' : token.charAt(0));

// The grammar, over those characters.
const WORD = '[a"]';
const PHRASE = `${WORD}[a".]*`;
const DOMAIN = '(?:a(?:\\.a)*|\\[)';
const ADDR_SPEC = `${WORD}(?:\\.${WORD})*@${DOMAIN}`;
const ROUTE = `,*@${DOMAIN}(?:,(?:@${DOMAIN})?)*:`;
const MAILBOX = `(?:${ADDR_SPEC}|(?:${PHRASE})?<(?:${ROUTE})?${ADDR_SPEC}>)`;
const listOf = (item: string): string => `(?:${item})?(?:,(?:${item})?)*`;
const GROUP = `${PHRASE}:${listOf(MAILBOX)};`;

const ADDRESS_LIST = new RegExp(`^${listOf(`${MAILBOX}|${GROUP}`)}$`);
const EACH_ADDR_SPEC = new RegExp(`(?<=^|[<,:])${ADDR_SPEC}`, 'g');
const LAST_ANGLE_ADDR = new RegExp(`<${ADDR_SPEC}>$`);

function readAddrSpec(tokens: readonly Octets[]): Address {
  const at = tokens.indexOf('@');
  return toAddress(tokens.slice(0, at).join(''), tokens.slice(at + 1).join(''));
}

/** A comma, a dot or square brackets in a name cannot be taken for another address, or for the start of a group. */
const isHarmless = (token: Octets): boolean => 'a".,'.includes(kindOf(token)) || /^\[[^<>@:;"()\\]*\]$/.test(token);

/** Forms that break the grammar but are common in real mail: `Doe, Jo <jo@a.example>`, `[Shop] <jo@a.example>`, or the address twice. */
function readWithUnquotedName(tokens: readonly Octets[], kinds: string): AddressList | null {
  const open = kinds.search(LAST_ANGLE_ADDR);
  if (open < 0) return null;
  const name = tokens.slice(0, open);
  const addrSpec = tokens.slice(open + 1, -1);
  const repeatsAddress = name.join('').toLowerCase() === addrSpec.join('').toLowerCase();
  if (!repeatsAddress && !name.every(isHarmless)) return null;
  return { addresses: [readAddrSpec(addrSpec)], unquotedName: true };
}

/** Null when the value is not a list of addresses. An address inside an encoded word is only a display name. */
export function readAddressList(value: Octets): AddressList | null {
  if (value.length > LIMITS.fromOctets) return null;
  const text = unfold(value);
  // Mail programs disagree on where such a field ends, even inside quotes.
  if (/[\0\r\n]/.test(text)) return null;
  const tokens = tokenize(text);
  if (!tokens) return null;
  const kinds = tokens.map(kindOf).join('');
  if (!ADDRESS_LIST.test(kinds)) return readWithUnquotedName(tokens, kinds);
  const addresses = [...kinds.matchAll(EACH_ADDR_SPEC)].map(({ 0: match, index }) =>
    readAddrSpec(tokens.slice(index, index + match.length)),
  );
  return { addresses, unquotedName: false };
}
