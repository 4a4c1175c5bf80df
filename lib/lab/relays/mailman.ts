// Imitations of Mailman 3 and Mailman 2.
import { sha1 } from '@noble/hashes/legacy.js';
import { CRLF, isAscii, lowerAscii, type Octets, octetsToBytes } from '../../base/octets.ts';
import { mediaType, transferEncoding, typeParameter } from '../../mail/mime.ts';
import type { Edit } from '../edit.ts';
import {
  authorName,
  decodeValue,
  editMailboxes,
  encodeWords,
  foldLongFields,
  hasTag,
  listFields,
  subjectOf,
  unquoteName,
  withSubject,
  writeDisplayName,
} from './header.ts';
import { addToMixed, editLeaves, wrapInMixed } from './multipart.ts';
import { editMessage, fieldValue, newPart, type Part, withField, withFields, withMissingFields } from './part.ts';
import { appendText, decode, isInlineText, linesToText, toCrlf, withEncodedText } from './text.ts';

const TAG = '[Team]';
const RULE = '_'.repeat(47);

/** The lines that the list puts above and below each post. */
interface Decoration {
  header: Octets[];
  footer: Octets[];
}

/** The SHA-1 of the Message-ID without its brackets, in base32. */
function messageIdHash(message: Part): string {
  const id = (fieldValue(message, 'message-id') ?? '').replace(/^<|>$/g, '');
  const bits = Array.from(sha1(octetsToBytes(id)), (octet) => octet.toString(2).padStart(8, '0')).join('');
  return bits.replace(/.{5}/g, (group) => 'ABCDEFGHIJKLMNOPQRSTUVWXYZ234567'.charAt(Number.parseInt(group, 2)));
}

function tagSubject(message: Part): Part {
  if (hasTag(message, TAG)) return message;
  const subject = subjectOf(message) || '(no subject)';
  if (!subject.includes('=?')) return withSubject(message, `${TAG} ${subject}`);
  return withSubject(message, encodeWords(`${TAG} ${decodeValue(subject)}`, 'utf-8?q'));
}

/** Puts the list's address in From, and keeps the author's in Reply-To or, if that is taken, in Cc. */
function mungeFrom(message: Part, domain: string): Part {
  const from = fieldValue(message, 'from');
  if (!from) return message;
  const name = writeDisplayName(`${authorName(message)} via Team`, 'utf-8?q');
  const munged = withField(message, `From: ${name} <team@${domain}>`);
  if (fieldValue(message, 'reply-to') === undefined) return withFields(munged, `Reply-To: ${from}`);
  if (!fieldValue(message, 'cc')) return withField(munged, `Cc: ${from}`);
  return editMailboxes(munged, ['cc'], (mailboxes) => [...mailboxes, from]);
}

function encodingFor(charset: string): string {
  if (charset === 'us-ascii') return '7bit';
  return /^(?:iso-8859-|windows-125)/.test(charset) ? 'quoted-printable' : 'base64';
}

/** Decodes a plain text, decorates it, and encodes it as its charset demands. */
function decorateText(message: Part, { header, footer }: Decoration): Part {
  const text = linesToText(header) + appendText(toCrlf(decode(message)), footer);
  const charset = isAscii(text) ? 'us-ascii' : lowerAscii(typeParameter(message.fields, 'charset') ?? 'utf-8');
  const flowed = [...(fieldValue(message, 'content-type') ?? '').matchAll(/\b(format|delsp)="?(\w+)/gi)];
  const parameters = flowed.map(([, name, value]) => `; ${name}="${value}"`).join('');
  const labelled = withField(
    withMissingFields(message, 'MIME-Version: 1.0'),
    `Content-Type: text/plain; charset="${charset}"${parameters}`,
  );
  const encoding = encodingFor(charset);
  // Mailman holds text with LF endings, and base64 preserves them.
  const held = encoding === 'base64' ? text.replaceAll(CRLF, '\n') : text.replace(/^From /gm, '>From ');
  return withEncodedText(labelled, held, encoding);
}

function textParts(lines: Octets[]): Part[] {
  const fields = [
    'Content-Type: text/plain; charset="us-ascii"',
    'MIME-Version: 1.0',
    'Content-Transfer-Encoding: 7bit',
    'Content-Disposition: inline',
  ];
  return lines.length ? [newPart(fields, linesToText(lines))] : [];
}

function decorateWithParts(message: Part, { header, footer }: Decoration): Part {
  const isMultipart = mediaType(message.fields).startsWith('multipart/');
  const folded = isMultipart ? editLeaves(message, foldLongFields) : message;
  const added = { before: textParts(header), after: textParts(footer) };
  // The length differs from that of any message inside, so a list can wrap its own output again.
  const boundary = `${'='.repeat(15)}${`${message.content.length}`.padStart(19, '0')}==`;
  return addToMixed(folded, added) ?? wrapInMixed(folded, added, boundary);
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
    (message) => (isInlineText(message, 'text/plain') ? decorateText : decorateWithParts)(message, decoration),
  );
}

/** Mailman 2 decodes quoted-printable and leaves the text decoded. */
function appendFooter(message: Part, footer: Octets[]): Part {
  if (!isInlineText(message, 'text/plain') || transferEncoding(message.fields) === 'base64')
    return decorateWithParts(message, { header: [], footer });
  const text = appendText(toCrlf(decode(message)), footer);
  const hasCharset = typeParameter(message.fields, 'charset') !== undefined;
  const type = fieldValue(message, 'content-type') ?? 'text/plain';
  const labelled = hasCharset ? message : withField(message, `Content-Type: ${type}; charset="us-ascii"`);
  return withEncodedText(withMissingFields(labelled, 'MIME-Version: 1.0'), text, isAscii(text) ? '7bit' : '8bit');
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
