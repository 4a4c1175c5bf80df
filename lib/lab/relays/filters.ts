// Imitations of alterMIME, SpamAssassin and a security gateway.
import { CRLF, type Octets } from '../../base/octets.ts';
import { transferEncoding, typeParameter } from '../../mail/mime.ts';
import type { Edit } from '../edit.ts';
import { editMailboxes, quoteName, subjectOf, withSubject } from './header.ts';
import { editLeaves } from './multipart.ts';
import { type EditablePart, editMessage, withFields } from './part.ts';
import {
  appendText,
  decode,
  insertAtBodyEnd,
  insertAtBodyStart,
  isInlineText,
  USUAL_WIDTHS,
  withText,
} from './text.ts';

const DISCLAIMER = 'This message is confidential. If it is not meant for you, delete it.';
const BANNER = 'Take care: this message came from outside your organisation.';

function addDisclaimer(part: EditablePart): EditablePart {
  const isHtml = isInlineText(part, 'text/html');
  if (!isHtml && !isInlineText(part, 'text/plain')) return part;
  const markup = `<p>${DISCLAIMER}</p>${CRLF}`;
  const insert = (text: Octets) => (isHtml ? insertAtBodyEnd(text, markup) : appendText(text, ['', DISCLAIMER]));
  // alterMIME decodes only base64. Quoted-printable keeps its soft breaks.
  if (transferEncoding(part.fields) !== 'base64') return { ...part, content: insert(part.content) };
  return withText(part, insert(decode(part)), { ...USUAL_WIDTHS, base64: 80 });
}

export const alterMime: Edit = editMessage((message) => editLeaves(message, addDisclaimer));

export const spamAssassin: Edit = editMessage((message) => {
  const subject = subjectOf(message);
  const tagged = withSubject(message, `*****SPAM***** ${subject}`);
  return withFields(tagged, 'X-Spam-Flag: YES', `X-Spam-Prev-Subject: ${subject || '(nonexistent)'}`);
});

const redirectTo = (link: Octets, domain: string): Octets => `https://${domain}/check?url=${encodeURIComponent(link)}`;

function filterHtml(html: Octets, charset: Octets, domain: string): Octets {
  const meta = `<meta http-equiv="Content-Type" content="text/html; charset=${charset}">`;
  const redirected = html.replace(/(?<=href=")https?:\/\/[!#-~]+(?=")/gi, (link) =>
    redirectTo(link.replaceAll('&amp;', '&'), domain),
  );
  const withMeta = redirected.replace(/<head\b[^<>]*>/i, (head) => head + CRLF + meta);
  return insertAtBodyStart(withMeta, `<div>${BANNER}</div>`);
}

/** A link in plain text, without the punctuation of the sentence around it. */
const PLAIN_LINK = /\bhttps?:\/\/[!#-;=?-~]*[\w/]/g;

function filterPart(part: EditablePart, domain: string): EditablePart {
  if (isInlineText(part, 'text/html'))
    return withText(part, filterHtml(decode(part), typeParameter(part.fields, 'charset') ?? 'us-ascii', domain));
  if (!isInlineText(part, 'text/plain')) return part;
  const text = decode(part).replace(PLAIN_LINK, (link) => redirectTo(link, domain));
  return withText(part, BANNER + CRLF + CRLF + text);
}

export const securityGateway = (domain: string): Edit =>
  editMessage(
    (message) => editMailboxes(message, ['to', 'cc'], (mailboxes) => mailboxes.map(quoteName)),
    (message) => editLeaves(message, (part) => filterPart(part, domain)),
  );
