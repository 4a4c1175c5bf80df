// The changes to the Subject and to address fields that several programs make.

import { CRLF, isAscii, type Octets, octetsToText, textToOctets } from '../../base/octets.ts';
import { trim, unfold } from '../../base/whitespace.ts';
import { decodeEncodedWords } from '../../mail/encoded-words.ts';
import { parseField } from '../../mail/message.ts';
import { splitMailboxes } from '../../mail/split-addresses.ts';
import { type EditablePart, fieldValue, withField } from './part.ts';
import { hexEscape } from './text.ts';

const FOLD = `${CRLF} `;
const LONGEST_LINE = 78;
const LONGEST_ENCODED_TEXT = 56;

/** UTF-8 text as RFC 2047 words in the Q encoding. Programs differ in the case of `label`. */
export function encodeWords(utf8: Octets, label: 'utf-8?q' | 'UTF-8?Q'): Octets {
  const words: Octets[] = [];
  let word = '';
  for (const character of octetsToText(utf8)) {
    const encoded = character === ' ' ? '_' : textToOctets(character).replace(/[^A-Za-z0-9!*+/-]/g, hexEscape);
    if (word.length + encoded.length > LONGEST_ENCODED_TEXT) {
      words.push(word);
      word = '';
    }
    word += encoded;
  }
  return [...words, word].map((text) => `=?${label}?${text}?=`).join(FOLD);
}

/** Unfolded, and with its encoded words as UTF-8. A decoded line break would end the field, so it becomes a space. */
export const decodeValue = (value: Octets): Octets => decodeEncodedWords(unfold(value)).replace(/[\r\n]/g, ' ');

export const subjectOf = (message: EditablePart): Octets => fieldValue(message, 'subject') ?? '';

export const withSubject = (message: EditablePart, subject: Octets): EditablePart =>
  withField(message, trim(`Subject: ${subject}`));

/** Lists leave a Subject alone if it has their tag already, as a reply does. */
export const hasTag = (message: EditablePart, tag: Octets): boolean => decodeValue(subjectOf(message)).includes(tag);

/** The display name of From as UTF-8, or its address if it has no name. */
export function authorName(message: EditablePart): Octets {
  const from = unfold(fieldValue(message, 'from') ?? '');
  const [, name = '', address = from] = /^(.*)<([^<>]*)>[^<>]*$/.exec(from) ?? [];
  const unquoted = trim(name).replace(/^"(.*)"$/, (_, inner: string) => inner.replace(/\\(.)/g, '$1'));
  return decodeValue(unquoted) || address;
}

const needsQuotes = (name: Octets): boolean => /[()<>[\]:;@\\,."]/.test(name);

export function writeDisplayName(name: Octets, label: 'utf-8?q' | 'UTF-8?Q'): Octets {
  if (!isAscii(name)) return encodeWords(name, label);
  return needsQuotes(name) ? `"${name.replace(/["\\]/g, '\\$&')}"` : name;
}

export const unquoteName = (mailbox: Octets): Octets =>
  mailbox.replace(/^"([^"]+)"(?=\s*<)/, (quoted, name: string) => (needsQuotes(name) ? quoted : name));

export const quoteName = (mailbox: Octets): Octets => mailbox.replace(/^([\w' -]*\w)(?= <)/, '"$1"');

/** Rewrites the mailboxes of each field with one of these names, and joins them with a comma and a space. */
export function editMailboxes(
  message: EditablePart,
  keys: string[],
  edit: (mailboxes: Octets[]) => Octets[],
): EditablePart {
  const fields = message.fields.flatMap((field) => {
    const mailboxes = keys.includes(field.key) ? splitMailboxes(unfold(field.value)).filter(Boolean) : [];
    if (!mailboxes.length) return field;
    const edited = edit(mailboxes.map((mailbox) => trim(mailbox)));
    const separator = edited.join(', ').length > LONGEST_LINE ? `,${FOLD}` : ', ';
    return edited.length ? parseField(`${field.name}: ${edited.join(separator)}`) : [];
  });
  return { ...message, fields };
}

/** Folds each long field after its semicolons. */
export function foldLongFields(part: EditablePart): EditablePart {
  const fields = part.fields.map((field) => {
    if (field.raw.length <= LONGEST_LINE || field.raw.includes(CRLF)) return field;
    return parseField(field.raw.replace(/"[^"]*"|; (?=\S)/g, (match) => (match === '; ' ? `;${FOLD}` : match)));
  });
  return { ...part, fields };
}

/** The fields of RFC 2369 and RFC 2919, for the list team@domain. */
export const listFields = (domain: string): Octets[] => [
  `List-Id: <team.${domain}>`,
  `List-Help: <mailto:team-request@${domain}?subject=help>`,
  `List-Owner: <mailto:team-owner@${domain}>`,
  `List-Post: <mailto:team@${domain}>`,
  `List-Subscribe: <mailto:team-join@${domain}>`,
  `List-Unsubscribe: <mailto:team-leave@${domain}>`,
];
