// Imitations of Postfix, Sendmail and Exim.
import { CRLF, isAscii, type Octets } from '../../base/octets.ts';
import { parseField } from '../../mail/message.ts';
import { mediaType, transferEncoding } from '../../mail/mime.ts';
import type { Edit } from '../edit.ts';
import { decodeValue, editMailboxes, subjectOf, withSubject } from './header.ts';
import { editLeaves } from './multipart.ts';
import { type EditablePart, editMessage, fieldValue, withFields, withMissingFields, withoutFields } from './part.ts';
import { decode, isEncoded, toCrlf, USUAL_WIDTHS, withEncodedText } from './text.ts';

function addMissingFields(message: EditablePart, domain: string, time: number): EditablePart {
  const date = new Date(time * 1000).toUTCString().replace('GMT', '+0000');
  return withMissingFields(message, `Message-Id: <${time}@${domain}>`, `Date: ${date}`);
}

function breakLine(line: Octets, width: number, lineBreak: Octets): Octets {
  let broken = line.slice(0, width);
  // The space that starts each further line counts towards its width.
  for (let at = width; at < line.length; at += width - 1) broken += lineBreak + line.slice(at, at + width - 1);
  return broken;
}

/** Breaks each line that is too long for SMTP, in the header and in the body. */
function breakLongLines({ fields, content }: EditablePart, width: number, lineBreak: Octets): EditablePart {
  const breakLines = (text: Octets) => text.replace(/[^\r\n]+/g, (line) => breakLine(line, width, lineBreak));
  return { fields: fields.map(({ raw }) => parseField(breakLines(raw))), content: breakLines(content) };
}

/** MIME forbids quoted-printable on an attached message. */
const canBeEncoded = (part: EditablePart): boolean =>
  !isEncoded(part) && !mediaType(part.fields).startsWith('message/');

function downgradeAsPostfix(part: EditablePart): EditablePart {
  if (transferEncoding(part.fields) !== '8bit' || !canBeEncoded(part)) return part;
  return withEncodedText(part, part.content, 'quoted-printable');
}

/** Postfix, when the next server does not take 8-bit mail. */
export const postfix = (domain: string, time: number): Edit =>
  editMessage(
    (message) => addMissingFields(withoutFields(message, 'bcc', 'content-length'), domain, time),
    (message) => editLeaves(message, downgradeAsPostfix),
    (message) => breakLongLines(message, 998, `${CRLF} `),
  );

const noteConversion = (part: EditablePart, from: string, to: string, domain: string): EditablePart =>
  withFields(part, `X-MIME-Autoconverted: from ${from} to ${to} by ${domain} id 0AA0001`);

function convertTo7bit(message: EditablePart, domain: string): EditablePart {
  const isUnlabelled = fieldValue(message, 'content-type') === undefined && !isAscii(message.content);
  const labels = isUnlabelled ? ['MIME-Version: 1.0', 'Content-Type: text/plain; charset=unknown-8bit'] : [];
  return editLeaves(withMissingFields(message, ...labels), (part) => {
    if (isAscii(part.content) || !canBeEncoded(part)) return part;
    const encoded = withEncodedText(part, part.content, 'quoted-printable', { ...USUAL_WIDTHS, quotedPrintable: 74 });
    return noteConversion(encoded, '8bit', 'quoted-printable', domain);
  });
}

/** Sendmail decodes only a message that is one plain text. */
function convertTo8bit(message: EditablePart, domain: string): EditablePart {
  if (mediaType(message.fields) !== 'text/plain' || !isEncoded(message)) return message;
  const text = toCrlf(decode(message));
  // 8bit cannot carry a NUL or a lone CR.
  if (/\0|\r(?!\n)/.test(text)) return message;
  return noteConversion(withEncodedText(message, text, '8bit'), transferEncoding(message.fields), '8bit', domain);
}

export const sendmail = (domain: string, time: number, convertsTo: '7bit' | '8bit'): Edit =>
  editMessage(
    (message) => addMissingFields(withoutFields(message, 'bcc'), domain, time),
    (message) => editMailboxes(message, ['to', 'cc'], (mailboxes) => mailboxes),
    (message) => (convertsTo === '7bit' ? convertTo7bit(message, domain) : convertTo8bit(message, domain)),
    (message) => breakLongLines(message, 989, `!${CRLF} `),
  );

/** Exim with a rule that tags `$h_Subject:`, which is the Subject with its encoded words decoded. */
export const exim: Edit = editMessage((message) =>
  withSubject(message, `[EXTERNAL] ${decodeValue(subjectOf(message))}`),
);
