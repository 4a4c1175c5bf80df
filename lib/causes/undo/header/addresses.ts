// Address fields are handled as text here, because a parser would drop the quotes and spaces that are hashed.
import { isAscii, type Octets } from '../../../base/octets.ts';
import { trim, unfold } from '../../../base/whitespace.ts';
import { splitMailboxes } from '../../../mail/split-addresses.ts';
import { anyOf, map, only } from '../../search/choices.ts';
import { permutations } from '../../search/permutations.ts';
import { type Change, type EarlierText, type Guess, orUnchanged, type Undo } from '../change.ts';
import { hasEncodedWord, restoreEncodedWords } from './encoded-words.ts';
import type { WordStyle } from './word-encoders.ts';

const MOST_SINGLED_OUT = 12;
const MOST_REORDERED = 5;

export const ADDRESS_FIELDS = new Set(['from', 'to', 'cc', 'reply-to', 'sender', 'mail-followup-to']);

/** Joined in this order they are the mailbox again. `address` has its angle brackets, if it had them. */
export function mailboxParts(mailbox: Octets): { lead: Octets; name: Octets; gap: Octets; address: Octets } {
  const lead = /^[ \t\r\n]*/.exec(mailbox)?.[0] ?? '';
  const start = Math.max(lead.length, mailbox.lastIndexOf('<'));
  const name = trim(mailbox.slice(lead.length, start));
  return { lead, name, gap: mailbox.slice(lead.length + name.length, start), address: mailbox.slice(start) };
}

export const withoutQuotes = (name: Octets): Octets => name.replace(/^"(.*)"$/s, '$1');
export const withoutBrackets = (address: Octets): Octets => trim(address).replace(/^<(.*)>$/, '$1');

type Parts = ReturnType<typeof mailboxParts>;

const named = (parts: Parts, name: Octets): Octets => parts.lead + name + parts.gap + parts.address;

/** Other ways to write one mailbox. Each gives null where it does not apply. */
const SPELLINGS: { cost: number; respell(parts: Parts): Octets | null }[] = [
  {
    cost: 0,
    respell: (parts) => (/^"[^",;:<>@]*"$/.test(parts.name) ? named(parts, withoutQuotes(parts.name)) : null),
  },
  { cost: 0, respell: (parts) => (/^[^"]+$/.test(parts.name) ? named(parts, `"${parts.name}"`) : null) },
  { cost: 3, respell: ({ lead, name, address }) => (name || address.startsWith('<') ? null : `${lead}<${address}>`) },
  { cost: 3, respell: ({ lead, name, address }) => (name ? null : lead + withoutBrackets(address)) },
  { cost: 5, respell: ({ lead, name, address }) => (name ? null : `${lead}"" <${withoutBrackets(address)}>`) },
  {
    // Some servers write an address that has no name as its own name.
    cost: -1,
    respell: ({ lead, name, address }) =>
      withoutQuotes(name) === withoutBrackets(address) ? lead + withoutBrackets(address) : null,
  },
];

/** Undoes a change of quoting in every mailbox that allows it, or in any one or two. */
export function requote(name: string, baseCost: number): Undo {
  const change: Change = { code: 'header-requoted', sentence: `The quoting of ${name} was changed`, field: name };
  return (text) => {
    const mailboxes = splitMailboxes(text);
    const guesses = SPELLINGS.flatMap(({ cost, respell }): Guess[] => {
      const respelt = mailboxes.map((mailbox) => respell(mailboxParts(mailbox)) ?? mailbox);
      const places = [...mailboxes.keys()].filter((index) => respelt[index] !== mailboxes[index]);
      const guess = (extra: number, chosen: readonly number[]) => ({
        cost: baseCost + cost + extra,
        text: mailboxes.map((mailbox, index) => (chosen.includes(index) ? respelt[index] : mailbox)).join(','),
        change,
      });
      const few = places.slice(0, MOST_SINGLED_OUT);
      const twos = few.flatMap((first, index) => few.slice(index + 1).map((second) => guess(4, [first, second])));
      return [guess(0, places), ...few.map((place) => guess(2, [place])), ...twos];
    });
    return orUnchanged(text, guesses);
  };
}

/** Mailman 2 writes the mailboxes of Cc in an order of its own. */
export function reorder(name: string): Undo {
  const change: Change = {
    code: 'header-field-changed',
    sentence: `The addresses of ${name} were put in another order`,
    field: name,
  };
  return (text) => {
    const mailboxes = splitMailboxes(text).map((mailbox) => trim(unfold(mailbox)));
    const [, ...others] = mailboxes.length > MOST_REORDERED ? [] : [...permutations(mailboxes)];
    const cost = 3 + Math.log2(others.length + 1);
    return orUnchanged(
      text,
      others.map((order) => ({ cost, text: ` ${order.join(', ')}`, change })),
    );
  };
}

/** One display name had its encoded words decoded, or made again. */
export function reencodeName(name: string, seen: readonly WordStyle[]): Undo {
  return (text) => {
    const mailboxes = splitMailboxes(text);
    const branches = mailboxes.slice(0, MOST_SINGLED_OUT).flatMap((mailbox, index) => {
      const parts = mailboxParts(mailbox);
      if (isAscii(parts.name) && !hasEncodedWord(parts.name)) return [];
      const remade = restoreEncodedWords(name, seen)(unfold(withoutQuotes(parts.name)));
      const inPlace = (earlier: EarlierText) => ({
        ...earlier,
        text: earlier.changes.length ? mailboxes.with(index, named(parts, earlier.text)).join(',') : text,
      });
      return { cost: isAscii(parts.name) ? 5 : 0.5, value: () => map(remade, inPlace) };
    });
    return anyOf([{ cost: 0, value: () => only<EarlierText>({ text, changes: [] }) }, ...branches]);
  };
}
