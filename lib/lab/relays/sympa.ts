// An imitation of Sympa, and of the MIME-tools library with which it rewrites each part.
import { CRLF, isAscii, type Octets } from '../../base/octets.ts';
import { parseField } from '../../mail/message.ts';
import { mediaType } from '../../mail/mime.ts';
import type { Edit } from '../edit.ts';
import {
  authorName,
  decodeValue,
  encodeWords,
  hasTag,
  listFields,
  subjectOf,
  withSubject,
  writeDisplayName,
} from './header.ts';
import { addToMixed, editLeaves, wrapInMixed } from './multipart.ts';
import {
  type EditablePart,
  editMessage,
  fieldValue,
  newPart,
  withField,
  withFields,
  withMissingFields,
} from './part.ts';
import { appendText, decode, insertAtBodyEnd, isEncoded, isInlineText, linesToText, withText } from './text.ts';

const TAG = '[team]';
const WIDTHS = { base64: 60, quotedPrintable: 76 };

const reencodeParts = (message: EditablePart): EditablePart =>
  editLeaves(message, (part) => (isEncoded(part) ? withText(part, decode(part), WIDTHS) : part));

export const mimeTools: Edit = editMessage(reencodeParts);

/** Encodes only the words that need it. Neighbours share an encoded word, since a space between two would be lost. */
function encodeWordByWord(utf8: Octets): Octets {
  const runs: Octets[] = [];
  for (const word of utf8.split(' ')) {
    const joinsLast = !isAscii(word) && !isAscii(runs.at(-1) ?? '');
    runs.push(joinsLast ? `${runs.pop()} ${word}` : word);
  }
  return runs.map((run) => (isAscii(run) ? run : encodeWords(run, 'UTF-8?Q'))).join(' ');
}

function tagSubject(message: EditablePart): EditablePart {
  if (hasTag(message, TAG)) return message;
  const subject = subjectOf(message);
  const words = subject.includes('=?') ? encodeWordByWord(decodeValue(subject)) : subject;
  return withSubject(message, words.replace(/^(?:re: +)?/i, `$&${TAG} `));
}

function addListFields(message: EditablePart, domain: string): EditablePart {
  const from = fieldValue(message, 'from');
  const withReplyTo = from ? withMissingFields(message, `Reply-To: ${from}`) : message;
  return withFields(
    withField(withReplyTo, `Sender: team-request@${domain}`),
    'X-Sequence: 1',
    `Errors-To: team-owner@${domain}`,
    'Precedence: list',
    'Precedence: bulk',
    ...listFields(domain),
    `Archived-At: <https://${domain}/sympa/arc/team/1>`,
  );
}

/** Puts the list's address in From, and keeps the old From and DKIM1 signatures under other names. */
function mungeFrom(message: EditablePart, domain: string): EditablePart {
  const from = fieldValue(message, 'from');
  if (!from) return message;
  const fields = message.fields.map((field) =>
    field.key === 'dkim-signature' ? parseField(`X-Original-DKIM-Signature:${field.value}`) : field,
  );
  const name = writeDisplayName(authorName(message), 'UTF-8?Q');
  const munged = withField({ ...message, fields }, `From: ${name} (via team Mailing List) <team@${domain}>`);
  return withFields(munged, `X-Original-From: ${from}`);
}

/** The footer goes into the first plain text, and into the first HTML text. */
function appendFooter(message: EditablePart, footer: Octets[]): EditablePart {
  const markup = `<div>${footer.join('<br/>')}</div>${CRLF}`;
  const done = new Set<string>();
  return editLeaves(message, (part) => {
    const type = mediaType(part.fields);
    if ((type !== 'text/plain' && type !== 'text/html') || done.has(type) || !isInlineText(part, type)) return part;
    done.add(type);
    const text = decode(part);
    return withText(part, type === 'text/html' ? insertAtBodyEnd(text, markup) : appendText(text, footer), WIDTHS);
  });
}

function attachFooter(message: EditablePart, footer: Octets[]): EditablePart {
  const fields = ['Content-Type: text/plain; charset=UTF-8', 'Content-Disposition: inline'];
  const added = { before: [], after: [newPart(fields, linesToText(footer))] };
  const boundary = `----------=_${message.content.length}-1-0`;
  const preamble = `This is a multi-part message in MIME format...${CRLF}`;
  return addToMixed(message, added) ?? wrapInMixed(message, added, boundary, preamble);
}

export function sympa(domain: string, { mungesFrom = false, attachesFooter = false } = {}): Edit {
  const footer = ['-- ', 'The team list', `To leave, write to team-leave@${domain}`];
  return editMessage(
    tagSubject,
    (message) => addListFields(message, domain),
    (message) => (mungesFrom ? mungeFrom(message, domain) : message),
    reencodeParts,
    (message) => (attachesFooter ? attachFooter(message, footer) : appendFooter(message, footer)),
  );
}
