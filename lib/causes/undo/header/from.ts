// Restores a From that a list rewrote. Such a list usually keeps the author's address in another field.
import { lowerAscii, type Octets } from '../../../base/octets.ts';
import { trim, unfold } from '../../../base/whitespace.ts';
import { type Field, fieldsNamed } from '../../../mail/message.ts';
import { splitMailboxes } from '../../../mail/split-addresses.ts';
import { type Change, excerpt, type Guess, orUnchanged, type Undo } from '../change.ts';
import { mailboxParts, withoutBrackets, withoutQuotes } from './addresses.ts';
import { decodeWords } from './encoded-words.ts';

/** `X-Original-From` and the like, which hold the whole old From. */
const KEEPS_MAILBOX = /^(?:x-)?(?:[a-z]+-)*(?:original|orig|old|prev)-(?:from|author)$|^author$/;
/** Fields that hold only the author's address. */
const KEEPS_ADDRESS = /^x-(?:mailfrom|original-sender|envelope-from|sender)$/;
const MOST_SAVED_FIELDS = 12;
const VIA = /[ (]via /i;
const ON_BEHALF = /^.*\bon behalf of /i;
/** An address in a display name, perhaps with "at" for its "@", and the punctuation that sets it off. */
const ADDRESS_IN_NAME = /(?: - | ?[(<[]|^| )([\w.+=-]{1,64})(?:@| at |_at_)([\w-]{1,63}(?:\.[\w-]{1,63})+)[)>\]]?/;

const addressOf = (mailbox: Octets): Octets => withoutBrackets(mailboxParts(mailbox).address);

const nameOf = (mailbox: Octets): Octets => withoutQuotes(unfold(mailboxParts(mailbox.slice(0, 1000)).name));

/** The address that a list wrote into the display name, if it is not the mailbox's own. */
function addressInName(mailbox: Octets): Octets[] {
  const [, local, domain] = ADDRESS_IN_NAME.exec(nameOf(mailbox)) ?? [];
  return local && lowerAscii(`${local}@${domain}`) !== lowerAscii(addressOf(mailbox)) ? [`${local}@${domain}`] : [];
}

/** The author's display name, without what a list put around it. */
function authorsName(from: Octets): Octets {
  const [shown = ''] = nameOf(from).replace(ON_BEHALF, '').split(VIA, 1);
  const name = trim(shown.replace(ADDRESS_IN_NAME, ''));
  return withoutQuotes(name).replace(/^'(.*)'$/, '$1');
}

/** Whether From looks like a list's: "Name via List", the list's own address, or an old From kept beside it. */
export function looksRewritten(fields: readonly Field[]): boolean {
  const from = fieldsNamed(fields, 'from')[0]?.value.slice(0, 1000);
  if (!from) return false;
  const posting = lowerAscii(fieldsNamed(fields, 'list-post')[0]?.value ?? '');
  return (
    VIA.test(decodeWords(from)) ||
    (posting !== '' && (ON_BEHALF.test(from) || addressInName(from).length > 0)) ||
    posting.includes(`mailto:${lowerAscii(addressOf(from))}`) ||
    fields.some(({ key, value }) => KEEPS_MAILBOX.test(key) && addressOf(value) !== addressOf(from))
  );
}

/** Whether a mailbox is named in a rewritten From, by its display name or else by its local part. */
export function isNamedInFrom(mailbox: Octets, fields: readonly Field[]): boolean {
  const from = decodeWords(fieldsNamed(fields, 'from')[0]?.value.slice(0, 1000) ?? '');
  const name = withoutQuotes(decodeWords(mailboxParts(mailbox).name)) || addressOf(mailbox).split('@', 1)[0];
  return Boolean(name) && from.includes(name ?? '');
}

/** Some lists write the author's address into one of their own: `ann=author.example@list.example`. */
function embeddedAddresses(address: Octets): Octets[] {
  const local = address.slice(0, address.lastIndexOf('@'));
  const found = [local.replace(/=40|[=%]|_at_/, '@'), address.replace(/\.invalid$/i, '')];
  return found.filter((candidate) => candidate !== address && candidate.includes('@'));
}

function keptMailboxes(from: Octets, fields: readonly Field[]): { cost: number; mailbox: Octets }[] {
  const savedFields = fields
    .filter(({ key }) => KEEPS_MAILBOX.test(key) || KEEPS_ADDRESS.test(key) || key === 'reply-to' || key === 'cc')
    .slice(0, MOST_SAVED_FIELDS);
  const whole = savedFields.flatMap(({ key, value }) => {
    if (KEEPS_MAILBOX.test(key)) return { cost: -3, mailbox: value };
    if (key !== 'reply-to' && key !== 'cc') return [];
    const mailboxes = splitMailboxes(value);
    return [mailboxes.at(-1) ?? '', mailboxes[0] ?? ''].map((mailbox) => ({
      cost: isNamedInFrom(mailbox, fields) ? -2 : 2,
      mailbox,
    }));
  });
  const addresses = [
    ...savedFields.filter(({ key }) => KEEPS_ADDRESS.test(key)).map(({ value }) => addressOf(value)),
    ...embeddedAddresses(addressOf(from)),
    ...addressInName(from),
    ...whole.map(({ mailbox }) => addressOf(mailbox)),
  ];
  const name = authorsName(from);
  const written = /[,;:@()<>[\]]/.test(name) ? `"${name}"` : name;
  const rebuilt = addresses.flatMap((address) => [
    { cost: 2, mailbox: `${written} <${address}>` },
    { cost: 3, mailbox: address },
    { cost: 6, mailbox: `${address} (${name})` },
  ]);
  return [...whole, ...rebuilt];
}

export function restoreFrom(fields: readonly Field[]): Undo {
  return (text) => {
    const likelihood = looksRewritten(fields) ? -3 : 6;
    const guesses = keptMailboxes(text, fields).map(({ cost, mailbox }): Guess => {
      const sentence = `From was rewritten from ${excerpt(trim(decodeWords(mailbox)), 80)} to ${excerpt(trim(decodeWords(text)), 80)}`;
      const change: Change = { code: 'header-from-rewritten', sentence, field: 'From' };
      return { cost: likelihood + cost, text: ` ${trim(mailbox)}`, change };
    });
    return orUnchanged(text, guesses);
  };
}

/** Takes out of Reply-To or Cc the address that a list added at either end. */
export function withoutAddedAddress(name: string, fields: readonly Field[], isFromRewritten: boolean): Undo {
  return (text) => {
    const mailboxes = splitMailboxes(text);
    if (mailboxes.length < 2) return orUnchanged(text, []);
    const costOf = (mailbox: Octets) => (isFromRewritten && isNamedInFrom(mailbox, fields) ? -2 : 6);
    const without = (index: number): Guess => ({
      cost: costOf(mailboxes.at(index) ?? ''),
      text: ` ${trim(mailboxes.toSpliced(index, 1).join(','))}`,
      change: {
        code: isFromRewritten ? 'header-from-rewritten' : 'header-field-changed',
        sentence: `${excerpt(addressOf(mailboxes.at(index) ?? ''), 80)} was added to ${name}`,
        field: name,
      },
    });
    return orUnchanged(text, [without(-1), without(0)]);
  };
}
