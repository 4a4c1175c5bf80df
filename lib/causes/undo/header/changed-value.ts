import type { Octets } from '../../../base/octets.ts';
import { collapse, trim } from '../../../base/whitespace.ts';
import { listed } from '../../../base/words.ts';
import type { Field } from '../../../mail/message.ts';
import { splitMailboxes } from '../../../mail/split-addresses.ts';
import { type Change, excerpt } from '../change.ts';
import { ADDRESS_FIELDS, mailboxParts, withoutBrackets } from './addresses.ts';
import { decodeWords } from './encoded-words.ts';

const CONTEXT = 20;
const SHOWN = 80;

const addressesIn = (value: Octets): Octets[] =>
  splitMailboxes(value).map((mailbox) => withoutBrackets(mailboxParts(mailbox).address));

/** "lost “a@example” and gained “b@example”". Empty when the addresses are the same. */
function addressDifference(before: Octets, after: Octets): string {
  const lacking = (verb: string, these: Octets, those: Octets) => {
    const others = new Set(addressesIn(those));
    const missing = addressesIn(these).filter((address) => !others.has(address));
    return missing.length ? `${verb} ${listed(missing.map((address) => excerpt(address, SHOWN)))}` : [];
  };
  return [lacking('lost', before, after), lacking('gained', after, before)].flat().join(' and ');
}

/** Long values are shown from just before their first difference. */
function excerpts(before: Octets, after: Octets): string[] {
  let same = 0;
  while (same < before.length && before[same] === after[same]) same++;
  const start = Math.max(before.length, after.length) > SHOWN ? Math.max(0, same - CONTEXT) : 0;
  return [before, after].map((value) => excerpt((start ? '...' : '') + value.slice(start), SHOWN));
}

/** Says how a field differs from the earlier form that `source` has on record. */
export function changedValue(earlier: Field, { name, key, value }: Field, source: string): Change {
  const before = trim(collapse(earlier.value));
  const after = trim(collapse(value));
  const around = key === 'subject' && before ? decodeWords(after).split(decodeWords(before)) : [];
  const tags = around.length === 2 ? around.map(trim).filter(Boolean) : [];
  if (tags.length) {
    const sentence = `${excerpt(tags.join(' '), 60)} was put in the Subject`;
    return { code: 'header-subject-tagged', sentence, field: name };
  }
  const difference = ADDRESS_FIELDS.has(key) && key !== 'from' ? addressDifference(before, after) : '';
  const [from, to] = excerpts(before, after);
  const sentence = difference
    ? `Compared with ${source}, ${name} ${difference}`
    : `${name} was changed from ${from}, as ${source} has it, to ${to}`;
  return { code: 'header-field-changed', sentence, field: name };
}
