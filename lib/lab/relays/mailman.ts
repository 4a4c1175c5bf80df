// Imitations of Mailman 3 and Mailman 2.
import { sha1 } from '@noble/hashes/legacy.js';
import { type Octets, octetsToBytes } from '../../base/octets.ts';
import type { Edit } from '../edit.ts';
import {
  authorName,
  decodeValue,
  editMailboxes,
  encodeWords,
  hasTag,
  listFields,
  subjectOf,
  unquoteName,
  withSubject,
  writeDisplayName,
} from './header.ts';
import { appendFooter, decorate } from './mailman-body.ts';
import { type EditablePart, editMessage, fieldValue, withField, withFields } from './part.ts';

const TAG = '[Team]';
const RULE = '_'.repeat(47);

/** The SHA-1 of the Message-ID without its brackets, in base32. */
function messageIdHash(message: EditablePart): string {
  const id = (fieldValue(message, 'message-id') ?? '').replace(/^<|>$/g, '');
  const bits = Array.from(sha1(octetsToBytes(id)), (octet) => octet.toString(2).padStart(8, '0')).join('');
  return bits.replace(/.{5}/g, (group) => 'ABCDEFGHIJKLMNOPQRSTUVWXYZ234567'.charAt(Number.parseInt(group, 2)));
}

function tagSubject(message: EditablePart): EditablePart {
  if (hasTag(message, TAG)) return message;
  const subject = subjectOf(message) || '(no subject)';
  if (!subject.includes('=?')) return withSubject(message, `${TAG} ${subject}`);
  return withSubject(message, encodeWords(`${TAG} ${decodeValue(subject)}`, 'utf-8?q'));
}

/** Puts the list's address in From, and keeps the author's in Reply-To or, if that is taken, in Cc. */
function mungeFrom(message: EditablePart, domain: string): EditablePart {
  const from = fieldValue(message, 'from');
  if (!from) return message;
  const name = writeDisplayName(`${authorName(message)} via Team`, 'utf-8?q');
  const munged = withField(message, `From: ${name} <team@${domain}>`);
  if (fieldValue(message, 'reply-to') === undefined) return withFields(munged, `Reply-To: ${from}`);
  if (!fieldValue(message, 'cc')) return withField(munged, `Cc: ${from}`);
  return editMailboxes(munged, ['cc'], (mailboxes) => [...mailboxes, from]);
}

export function mailman3(domain: string, { mungesFrom = false, addsHeader = false } = {}): Edit {
  const decoration = {
    header: addsHeader ? ['Replies to this message go to the whole team.'] : [],
    footer: [RULE, `Team mailing list -- team@${domain}`, `To leave, write to team-leave@${domain}`],
  };
  return editMessage(
    (message) => withField(message, `Message-ID-Hash: ${messageIdHash(message)}`),
    (message) => withFields(message, 'X-Mailman-Version: 3.3.8', 'Precedence: list', ...listFields(domain)),
    tagSubject,
    (message) => editMailboxes(message, ['cc'], (mailboxes) => mailboxes.map(unquoteName)),
    (message) => (mungesFrom ? mungeFrom(message, domain) : message),
    (message) => decorate(message, decoration),
  );
}

/** Takes the list itself out of Cc, and changes the order of the rest. A group keeps its order. */
function pruneCc(mailboxes: Octets[], domain: string): Octets[] {
  if (mailboxes.some((mailbox) => mailbox.endsWith(';'))) return mailboxes;
  const isList = (mailbox: Octets) => mailbox === `team@${domain}` || mailbox.endsWith(`<team@${domain}>`);
  return mailboxes.filter((mailbox) => !isList(mailbox)).reverse();
}

export const mailman2 = (domain: string): Edit =>
  editMessage(
    (message) => withFields(message, 'X-Mailman-Version: 2.1.39', 'Precedence: list', ...listFields(domain)),
    (message) => withField(message, `Sender: Team <team-bounces@${domain}>`),
    tagSubject,
    (message) => editMailboxes(message, ['cc'], (mailboxes) => pruneCc(mailboxes, domain)),
    (message) => appendFooter(message, [RULE, 'Team mailing list', `https://${domain}/mailman/listinfo/team`]),
  );
