// What a DKIM1 signature vouches for: which fields, and whether its domain is the author's.
import { memo } from '../base/memo.ts';
import { listed } from '../base/words.ts';
import { parseAddressList } from '../mail/address.ts';
import { within } from '../mail/domain.ts';
import { displayName, type Field, fieldsNamed, READER_FIELDS } from '../mail/message.ts';
import type { Dkim1Signature } from '../protocol/dkim1/read.ts';
import type { Dkim1Coverage } from './schema.ts';

const MOST_NAMES = 100;

const keysOf = memo((fields: readonly Field[]) => new Set(fields.map(({ key }) => key)));

const lastTwoLabels = (domain: string): string => domain.split('.').slice(-2).join('.');

/** DMARC's alignment. Whether a.example.com aligns with b.example.com depends on DNS, and so is left unchecked. */
function alignmentOf(signer: string | null, author: string | null): Dkim1Coverage['alignment'] {
  if (!signer || !author) return 'unchecked';
  if (signer === author) return 'strict';
  if (within(signer, author) || within(author, signer)) return 'relaxed';
  return lastTwoLabels(signer) === lastTwoLabels(author) ? 'unchecked' : 'none';
}

export function describeCoverage({ domain, signedNames }: Dkim1Signature, fields: readonly Field[]): Dkim1Coverage {
  const present = keysOf(fields);
  const named = [...new Set(signedNames?.slice(0, MOST_NAMES))];
  const [from, secondFrom] = fieldsNamed(fields, 'from');
  const [author, secondAuthor] = (from && !secondFrom && parseAddressList(from.value)) || [];
  const fromDomain = secondAuthor ? null : (author?.domain ?? null);
  return {
    signed: named.filter((key) => present.has(key)).map(displayName),
    signedAbsent: named.filter((key) => !present.has(key)).map(displayName),
    unsigned: READER_FIELDS.filter((key) => present.has(key) && signedNames?.includes(key) === false).map(displayName),
    fromDomain,
    alignment: alignmentOf(domain, fromDomain),
  };
}

export function alignmentSentence(domain: string, { alignment, fromDomain }: Dkim1Coverage): string {
  if (!fromDomain) return 'From has no single domain that d= could align with.';
  return {
    strict: `d=${domain} aligns with From.`,
    relaxed: `d=${domain} aligns with the From domain, ${fromDomain}, under DMARC’s relaxed rule only.`,
    none: `d=${domain} does not align with the From domain, ${fromDomain}, so it says nothing about the author.`,
    unchecked: `Whether d=${domain} aligns with the From domain, ${fromDomain}, was not checked.`,
  }[alignment];
}

export function coverageSentence({ signed, signedAbsent, unsigned }: Dkim1Coverage): string {
  const absent = signedAbsent.length
    ? `, and that there is no ${listed(signedAbsent, 12).replace(/ and (?=\S+$)/, ' or ')}`
    : '';
  const notCovered = unsigned.length ? ` It does not cover ${listed(unsigned, 12)}.` : '';
  return `h= covers ${listed(signed, 12) || 'no field that is present'}${absent}.${notCovered}`;
}
