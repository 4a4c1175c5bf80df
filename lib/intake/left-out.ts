// Text that intake leaves out may be what a reader takes for the message. This finds out whether it could mislead.
import { type Octets, octetsToText } from '../base/octets.ts';
import { quoted } from '../base/words.ts';
import { parseAddressList } from '../mail/address.ts';
import { relaxedValue } from '../mail/canonical-field.ts';
import { fieldValueToText } from '../mail/encoded-words.ts';
import { type Field, fieldsNamed } from '../mail/message.ts';
import { type Notice, warning } from '../mail/notice.ts';

/** Left-out text that a reader could take for part of the message. `body` is text below a left-out header. */
export interface Claim {
  kind: 'from' | 'subject' | 'body';
  text: string;
}

const MOST_CLAIMS = 50;
const LONGEST_PREFIX = 200;
const MOST_OCTETS_READ = 65_536;
// A Subject this long may have been cut at a fold.
const LONG_SUBJECT = 40;
// Anywhere in a line, since a log or a quotation puts something before it. Also after an escaped line ending.
const NAME = String.raw`(?:(?<![\w-])|(?<=\\[nr]))(?<!mail )(from|subject)`;
const VALUE_WITH_ONE_FOLD = String.raw`[^\r\n]{0,1000}(?:\r?\n[ \t][^\r\n]{0,1000})?`;
const NAMED_FIELD = new RegExp(String.raw`${NAME}[ \t]{0,80}:[ \t]*(${VALUE_WITH_ONE_FOLD})`, 'gi');
const ADDRESS = /[^\s<>"'(),;:]{1,64}@[^\s<>"'(),;:]{1,255}/g;
// TLS clients print the subject of the server's certificate.
const CERTIFICATE_NAME = /^\/?(?:CN|C|O|OU) ?=/;
// The rows and buttons of a webmail's "Show original" page.
const WEBMAIL_LINE =
  /^(?:(?:to|cc|subject|date|created at|spf|dkim|dmarc):\t.*|(?:download original|copy to clipboard|learn more|\s)*)$/i;

/** Times, counters and ids change from line to line, and spaces pad them. */
const withoutNumbers = (prefix: Octets): Octets => prefix.replace(/[\da-f ]/g, '');

/** What stands before `offset` on its line. */
const prefixAt = (text: Octets, offset: number): Octets =>
  text
    .slice(Math.max(0, offset - LONGEST_PREFIX), offset)
    .split(/[\r\n]/)
    .at(-1) ?? '';

/** The first line of text below the header in which `start` lies, if there is any. */
function bodyBelow(text: Octets, start: number): Claim[] {
  const lines = text.slice(start, start + MOST_OCTETS_READ).split(/\r{0,8}\n|\r/);
  // In a log, an empty line still has the prefix.
  const prefix = withoutNumbers(prefixAt(text, start));
  const blank = lines.findIndex((line) => /^[>\s]*$/.test(line) || (prefix !== '' && withoutNumbers(line) === prefix));
  const first = blank < 0 ? undefined : lines.slice(blank + 1).find((line) => !WEBMAIL_LINE.test(line));
  if (first !== undefined) return [{ kind: 'body', text: octetsToText(first.slice(0, 200)) }];
  // Padding must not push a body out of sight.
  return text.length > start + MOST_OCTETS_READ ? [{ kind: 'body', text: octetsToText(text.slice(-200)) }] : [];
}

/** A log repeats its prefix before a folded line. Returns that line without the prefix, or nothing if there is none. */
function prefixedFold(text: Octets, fieldStart: number, fieldEnd: number): Octets {
  const prefix = prefixAt(text, fieldStart);
  const next = /^\r?\n([^\r\n]+)/.exec(text.slice(fieldEnd, fieldEnd + 1000))?.[1];
  if (!prefix || !next || !/[ \t]/.test(next.charAt(prefix.length))) return '';
  return withoutNumbers(next.slice(0, prefix.length)) === withoutNumbers(prefix) ? next.slice(prefix.length) : '';
}

export function findClaims(leftOut: Octets): Claim[] {
  const claims: Claim[] = [];
  for (const { 0: field, 1: name = '', 2: value = '', index } of leftOut.matchAll(NAMED_FIELD)) {
    // There are too many to read them all, which is itself a reason to warn.
    if (claims.length >= MOST_CLAIMS) return [...claims, { kind: 'body', text: octetsToText(value) }];
    const text = fieldValueToText(value.replace(/\r?\n/, '') + prefixedFold(leftOut, index, index + field.length));
    const startsLine = /(?:^|[\r\n])[> \t]*$/.test(leftOut.slice(Math.max(0, index - 40), index));
    if (name.toLowerCase() === 'subject') {
      if (!CERTIFICATE_NAME.test(text)) claims.push({ kind: 'subject', text });
    } else if (startsLine || text.includes('@')) claims.push({ kind: 'from', text }, ...bodyBelow(leftOut, index));
  }
  return claims;
}

const tidy = (text: string): string => text.replace(/\s+/g, ' ').trim();

export function displayedValue(fields: readonly Field[], key: string): string {
  const [field] = fieldsNamed(fields, key);
  return field ? tidy(fieldValueToText(relaxedValue(field).slice(0, 4096))) : '';
}

/** The one address of the From field, in lower case. */
export function fromAddress(fields: readonly Field[]): string | null {
  const [field, second] = fieldsNamed(fields, 'from');
  const [address, other] = (field && !second && parseAddressList(field.value)) || [];
  return address && !other ? octetsToText(`${address.local}@${address.host}`).toLowerCase() : null;
}

/** Summaries cut a long Subject short, and mark the cut with dots. */
function isSameSubject(claimed: string, subject: string): boolean {
  const start = claimed.replace(/ ?(?:\.{3}|…)$/, '');
  const mayBeCut = start !== claimed || claimed.length >= LONG_SUBJECT || !claimed;
  return mayBeCut ? subject.startsWith(start) : subject === claimed;
}

function agrees({ kind, text }: Claim, fields: readonly Field[]): boolean {
  if (kind === 'body') return false;
  const claimed = tidy(text);
  if (kind === 'subject') return isSameSubject(claimed, displayedValue(fields, 'subject'));
  const addresses = claimed.match(ADDRESS);
  if (!addresses) return displayedValue(fields, 'from').includes(claimed);
  return addresses.every((address) => address.toLowerCase() === fromAddress(fields));
}

const CLAIM_WORDS = { from: 'another From', subject: 'another Subject', body: 'a header and a body of its own' };

export function leftOutWarnings(claims: readonly Claim[], fields: readonly Field[]): Notice[] {
  const claim = claims.find((each) => !agrees(each, fields));
  if (!claim) return [];
  const found = `${CLAIM_WORDS[claim.kind]}, ${quoted(tidy(claim.text))}`;
  return [
    warning('leading-text', `The text around the message has ${found}. The result says nothing about that text.`),
  ];
}
