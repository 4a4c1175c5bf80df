// Decoding, changing and encoding the content of one part.
import { bytesToOctets, CRLF, type Octets, octetsToBytes } from '../../base/octets.ts';
import { decodedContent, mediaType, transferEncoding, typeParameter } from '../../mail/mime.ts';
import { type EditablePart, fieldValue, withField, withFinalCrlf } from './part.ts';

/** The longest line of each transfer encoding, in which programs differ. */
export interface LineWidths {
  base64: number;
  quotedPrintable: number;
}

export const USUAL_WIDTHS: LineWidths = { base64: 76, quotedPrintable: 76 };

export const hexEscape = (octet: string): string =>
  `=${octet.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0')}`;

function addSoftBreaks(line: Octets, width: number): Octets {
  const pieces: Octets[] = [];
  let start = 0;
  while (line.length - start > width) {
    const limit = start + width - 1;
    // A break must not fall inside an =XX escape.
    const cutEscape = line.slice(limit - 2, limit).indexOf('=');
    const end = cutEscape < 0 ? limit : limit - 2 + cutEscape;
    pieces.push(line.slice(start, end));
    start = end;
  }
  return [...pieces, line.slice(start)].join(`=${CRLF}`);
}

export function encodeQuotedPrintable(text: Octets, width = USUAL_WIDTHS.quotedPrintable): Octets {
  const lines = text.split(CRLF).map((line) => line.replace(/[^\t -<>-~]|[ \t]$/g, hexEscape));
  return lines.map((line) => addSoftBreaks(line, width)).join(CRLF);
}

function encode(text: Octets, encoding: string, widths: LineWidths): Octets {
  if (encoding === 'quoted-printable') return encodeQuotedPrintable(text, widths.quotedPrintable);
  if (encoding === 'base64') return btoa(text).replace(new RegExp(`.{1,${widths.base64}}`, 'g'), `$&${CRLF}`);
  return text;
}

export const decode = ({ fields, content }: EditablePart): Octets =>
  bytesToOctets(decodedContent({ fields, content: octetsToBytes(content) }));

export const isEncoded = ({ fields }: EditablePart): boolean =>
  /^(?:base64|quoted-printable)$/.test(transferEncoding(fields));

/** Replaces the content, in the transfer encoding that the part has. */
export const withText = (part: EditablePart, text: Octets, widths = USUAL_WIDTHS): EditablePart => ({
  ...part,
  content: encode(text, transferEncoding(part.fields), widths),
});

/** Replaces the content, in a new transfer encoding. */
export const withEncodedText = (
  part: EditablePart,
  text: Octets,
  encoding: string,
  widths = USUAL_WIDTHS,
): EditablePart => withText(withField(part, `Content-Transfer-Encoding: ${encoding}`), text, widths);

/** Text of this type that a reader sees as the message, and to which ASCII can be added. */
export function isInlineText(part: EditablePart, type: 'text/plain' | 'text/html'): boolean {
  if (mediaType(part.fields) !== type) return false;
  if (/^attachment/i.test(fieldValue(part, 'content-disposition') ?? '')) return false;
  return !/^utf-?(?:16|32)/i.test(typeParameter(part.fields, 'charset') ?? '');
}

export const linesToText = (lines: readonly Octets[]): Octets => lines.map((line) => line + CRLF).join('');

export const appendText = (text: Octets, lines: readonly Octets[]): Octets =>
  (text.endsWith('\n') ? text : withFinalCrlf(text)) + linesToText(lines);

export const toCrlf = (text: Octets): Octets => text.replace(/\r?\n/g, CRLF);

/** Puts markup after `<body>`, or at the start if there is no such tag. */
export function insertAtBodyStart(html: Octets, markup: Octets): Octets {
  const tag = /<body\b[^<>]*>/i.exec(html);
  const at = tag ? tag.index + tag[0].length : 0;
  return html.slice(0, at) + markup + html.slice(at);
}

/** Puts markup before `</body>`, or at the end if there is no such tag. */
export function insertAtBodyEnd(html: Octets, markup: Octets): Octets {
  const at = html.search(/<\/body\s*>/i);
  return at < 0 ? html + markup : html.slice(0, at) + markup + html.slice(at);
}
