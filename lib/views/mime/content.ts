// What a MIME part holds once it is decoded, and what to call it.
import { sha256 } from '@noble/hashes/sha2.js';
import { bytesToHex } from '@noble/hashes/utils.js';
import { decodeCharset, isUtf8Label } from '../../base/charset.ts';
import { memo } from '../../base/memo.ts';
import { bytesToOctets, lowerAscii, type Octets, octetsToBytes } from '../../base/octets.ts';
import { visibleOctets } from '../../base/visible.ts';
import { count, quoted, shorten } from '../../base/words.ts';
import { partFileName } from '../../mail/file-name.ts';
import type { Field } from '../../mail/message.ts';
import { decodedContent, transferEncoding, typeParameter } from '../../mail/mime.ts';
import { isStrayText, type MimeNode } from './tree.ts';

/** Larger text is shown as an attachment is, and can be read raw. */
export const LARGEST_TEXT = 8 * 1024 * 1024;

export const charsetOf = (fields: readonly Field[]): string => lowerAscii(typeParameter(fields, 'charset') ?? '');
export const needsTranscoding = (fields: readonly Field[]): boolean => !isUtf8Label(charsetOf(fields));

const octetsOf = memo((node: MimeNode): Uint8Array => decodedContent(node));

/** Text, messages, PGP signatures and types without a slash. A multipart that could not be split is read as text too. */
export const hasTextType = (type: string): boolean =>
  /^(?:text|message|multipart)\/|^[^/]*$|\/pgp-signature$/.test(type);

export const isText = (node: MimeNode): boolean => hasTextType(node.type) && node.content.length <= LARGEST_TEXT;

/** A text part as UTF-8 with LF line endings. */
export const textOf = memo(
  (node: MimeNode): Octets => decodeCharset(octetsOf(node), charsetOf(node.fields)).replaceAll('\r\n', '\n'),
);

const digestOf = memo((node: MimeNode): string => bytesToHex(sha256(octetsOf(node))));

export const fileNameOf = memo(({ fields }: MimeNode): string => visibleOctets(partFileName(fields)));

const label = (octets: Octets): string => visibleOctets(shorten(octets));

export const encodingOf = ({ fields }: MimeNode): string => label(transferEncoding(fields)) || '7bit';
export const charsetLabel = ({ fields }: MimeNode): string => label(charsetOf(fields));

/** "text/html", or "application/pdf “plan.pdf”". */
export function titleOf(node: MimeNode): string {
  const name = fileNameOf(node);
  return name ? `${label(node.type)} ${quoted(name, 120)}` : label(node.type);
}

export const headingOf = (node: MimeNode): string =>
  node.number ? `Part ${node.number}: ${titleOf(node)}` : `Body: ${titleOf(node)}`;

/** "utf-8, base64" for text; the size and digest for an attachment. */
export function detailsOf(node: MimeNode): string {
  if (node.children.length || isStrayText(node)) return '';
  const encoding = [charsetLabel(node), encodingOf(node)].filter(Boolean).join(', ');
  if (isText(node) && !fileNameOf(node)) return encoding;
  return `${encoding}, ${count(octetsOf(node).length, 'octet')}, SHA-256 ${digestOf(node).slice(0, 16)}…`;
}

/** What a sentence calls it. */
export function plainName(node: MimeNode): string {
  const name = fileNameOf(node);
  if (name) return `the attachment ${quoted(name)}`;
  if (isStrayText(node)) return `the ${node.type}`;
  if (node.type === 'text/plain') return 'the text';
  return node.type === 'text/html' ? 'the HTML' : `the ${label(node.type)} part`;
}

/** Equal for two parts whose decoded content is the same. */
export const contentKey = memo((node: MimeNode): string =>
  isText(node) ? `text ${bytesToOctets(sha256(octetsToBytes(textOf(node))))}` : digestOf(node),
);
