// How Mailman adds its header and footer to a body.
import { CRLF, isAscii, lowerAscii, type Octets } from '../../base/octets.ts';
import { mediaType, transferEncoding, typeParameter } from '../../mail/mime.ts';
import { foldLongFields } from './header.ts';
import { addToMixed, editLeaves, wrapInMixed } from './multipart.ts';
import { type EditablePart, fieldValue, newPart, withField, withMissingFields } from './part.ts';
import { appendText, decode, isInlineText, linesToText, toCrlf, withEncodedText } from './text.ts';

/** The lines that the list puts above and below each post. */
interface Decoration {
  header: Octets[];
  footer: Octets[];
}

/** These charsets write all text with ASCII octets. */
const SEVEN_BIT_CHARSET = /^(?:us-ascii|iso-2022|utf-7)/;

/** Text that is all ASCII is relabelled. Null for 8-bit text that does not name its charset. */
function charsetOf(message: EditablePart): string | null {
  const declared = lowerAscii(typeParameter(message.fields, 'charset') ?? 'us-ascii');
  const isSevenBit = SEVEN_BIT_CHARSET.test(declared);
  if (isAscii(decode(message))) return isSevenBit ? declared : 'us-ascii';
  return isSevenBit ? null : declared;
}

function encodingFor(charset: string): string {
  if (SEVEN_BIT_CHARSET.test(charset)) return '7bit';
  return /^(?:iso-8859-|windows-125)/.test(charset) ? 'quoted-printable' : 'base64';
}

/** Decodes a plain text, decorates it, and encodes it as its charset demands. */
function decorateText(message: EditablePart, charset: string, { header, footer }: Decoration): EditablePart {
  const text = linesToText(header) + appendText(toCrlf(decode(message)), footer);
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

function textParts(lines: Octets[]): EditablePart[] {
  const fields = [
    'Content-Type: text/plain; charset="us-ascii"',
    'MIME-Version: 1.0',
    'Content-Transfer-Encoding: 7bit',
    'Content-Disposition: inline',
  ];
  return lines.length ? [newPart(fields, linesToText(lines))] : [];
}

function decorateWithParts(message: EditablePart, { header, footer }: Decoration): EditablePart {
  const isMultipart = mediaType(message.fields).startsWith('multipart/');
  const folded = isMultipart ? editLeaves(message, foldLongFields) : message;
  const added = { before: textParts(header), after: textParts(footer) };
  // The length differs from that of any message inside, so a list can wrap its own output again.
  const boundary = `${'='.repeat(15)}${`${message.content.length}`.padStart(19, '0')}==`;
  return addToMixed(folded, added) ?? wrapInMixed(folded, added, boundary);
}

export function decorate(message: EditablePart, decoration: Decoration): EditablePart {
  const charset = isInlineText(message, 'text/plain') && charsetOf(message);
  return charset ? decorateText(message, charset, decoration) : decorateWithParts(message, decoration);
}

/** Mailman 2 decodes quoted-printable and leaves the text decoded. */
export function appendFooter(message: EditablePart, footer: Octets[]): EditablePart {
  if (!isInlineText(message, 'text/plain') || transferEncoding(message.fields) === 'base64')
    return decorateWithParts(message, { header: [], footer });
  const text = appendText(toCrlf(decode(message)), footer);
  const hasCharset = typeParameter(message.fields, 'charset') !== undefined;
  const type = fieldValue(message, 'content-type') ?? 'text/plain';
  const labelled = hasCharset ? message : withField(message, `Content-Type: ${type}; charset="us-ascii"`);
  return withEncodedText(withMissingFields(labelled, 'MIME-Version: 1.0'), text, isAscii(text) ? '7bit' : '8bit');
}
