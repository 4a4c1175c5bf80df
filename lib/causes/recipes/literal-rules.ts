// Ways to spoil the text of every literal of a recipe in the same manner, each with the function that undoes it.
import { decodeBase64 } from '../../base/base64.ts';
import { bytesToOctets, bytesToText, lowerAscii, type Octets, octetsToBytes, textToOctets } from '../../base/octets.ts';
import { trim } from '../../base/whitespace.ts';
import { decodeQuotedPrintable } from '../../mail/mime.ts';
import type { DiagnosisCode } from '../catalogue/catalogue.ts';
import { escapeOctet, MUST_ESCAPE } from '../undo/body/quoted-printable.ts';
import { encodeText } from '../undo/charset.ts';
import { BODY, type Flaw } from './steps.ts';

export interface LiteralRule extends Flaw {
  cost: number;
  /** The literal as it should be. `key` is that of its list. */
  restore(item: Octets, key: string): Octets;
}

/** Rewrites a literal as text, if it is UTF-8. */
const asText = (rewrite: (text: string) => Octets | null) => (item: Octets) => {
  const text = bytesToText(octetsToBytes(item));
  return (text !== null && rewrite(text)) || item;
};

const inCharset = (charset: string) =>
  asText((text) => {
    const bytes = encodeText(text, charset);
    return bytes && bytesToOctets(bytes);
  });

/** Takes each character for an octet, if the result is UTF-8 just when `isUtf8` says so. */
const inLatin1 = (isUtf8: boolean) =>
  asText((text) => (/[^\0-\xff]/.test(text) || (bytesToText(octetsToBytes(text)) !== null) !== isUtf8 ? null : text));

const hexToOctet = (_: string, hex: string): Octets => String.fromCharCode(Number.parseInt(hex, 16));
const NAMED_ESCAPES: Record<string, string> = { t: '\t', b: '\b', f: '\f' };

/** Undoes the backslash escapes of JSON, C and Python. */
const unescaped = (item: Octets): Octets =>
  item.replace(
    /((?:\\u[0-9a-f]{4})+)|\\x([0-9a-f]{2})|\\([\\"'/tbf])/gi,
    (all, units?: string, hex?: string, mark = '') => {
      if (units) return textToOctets(JSON.parse(`"${lowerAscii(units)}"`));
      return hex ? hexToOctet(all, hex) : (NAMED_ESCAPES[mark] ?? mark);
    },
  );

const ENTITIES: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };
const withoutEntities = (item: Octets): Octets =>
  item.replace(/&(?:(amp|lt|gt|quot|apos)|#(x[0-9a-f]{1,5}|\d{1,6}));/gi, (all, name?: string, number = '') =>
    name ? (ENTITIES[name] ?? all) : textToOctets(String.fromCodePoint(Number(`0${number}`))),
  );

function fromBase64(item: Octets): Octets {
  const decoded = decodeBase64(item);
  return decoded?.canonical ? bytesToOctets(decoded.bytes) : item;
}

function withoutName(item: Octets, key: string): Octets {
  const colon = item.indexOf(':');
  return key !== BODY && colon > 0 && lowerAscii(trim(item.slice(0, colon))) === key ? item.slice(colon + 1) : item;
}

const ofBody = (restore: (item: Octets) => Octets) => (item: Octets, key: string) =>
  key === BODY ? restore(item) : item;

const rule = (
  cost: number,
  sentence: string,
  restore: LiteralRule['restore'],
  code: DiagnosisCode = 'recipe-wrong-literal',
): LiteralRule => ({ cost, code, sentence, restore });

const USE_U = 'octets that are not UTF-8 need a “u” step';

export const LITERAL_RULES: LiteralRule[] = [
  rule(0, 'Its literals start with the name of their field', withoutName, 'recipe-literal-has-name'),
  rule(1, 'Its literals start with the colon after the field’s name', (item, key) =>
    key === BODY ? item : item.replace(/^:/, ''),
  ),
  rule(0.5, 'Its literals are escaped twice', unescaped),
  rule(0.5, 'Its literals are printed as Python’s bytes', (item) =>
    /^b(['"]).*\1$/.test(item) ? unescaped(item.slice(2, -1)) : item,
  ),
  rule(1, 'Its literals are quoted as JSON twice', (item) =>
    /^".*"$/.test(item) ? unescaped(item.slice(1, -1)) : item,
  ),
  rule(1, 'Its literals end in the characters \\r\\n', (item) => item.replace(/(?:\\r)?\\n$|\\r$/, '')),
  rule(1, 'Its literals end in a NUL octet', (item) => item.replace(/\0$/, '')),
  rule(1, 'Its literals are in base64 once too often', fromBase64),
  rule(2, 'Its literals are in hex', (item) =>
    /^(?:[0-9a-f]{2})+$/i.test(item) ? item.replace(/(..)/g, hexToOctet) : item,
  ),
  rule(1, 'Its literals have HTML entities in place of characters', withoutEntities),
  rule(1.5, 'Its literals are percent-encoded', (item) => item.replace(/%([0-9a-f]{2})/gi, hexToOctet)),
  rule(1, 'Its literals were read as Latin-1 text, and so encoded as UTF-8 twice', inLatin1(true)),
  rule(1, `Its literals were read as Latin-1 text and written as UTF-8; ${USE_U}`, inLatin1(false)),
  rule(1.5, 'Its literals were read as Windows-1252 text and written as UTF-8', inCharset('windows-1252')),
  rule(2, 'Its literals were converted from UTF-8 to Latin-1', textToOctets),
  rule(
    2,
    'Its literals were put into Unicode’s composed form',
    asText((text) => textToOctets(text.normalize('NFD'))),
  ),
  rule(
    2,
    'Its literals were put into Unicode’s decomposed form',
    asText((text) => textToOctets(text.normalize('NFC'))),
  ),
  rule(
    1.5,
    'Its literals hold decoded text, where they must hold the quoted-printable lines',
    ofBody((item) => item.replace(MUST_ESCAPE, escapeOctet).replace(/[ \t]$/, escapeOctet)),
  ),
  rule(3, 'Its literals hold decoded text, where they must hold the base64 lines', ofBody(btoa)),
  rule(2.5, 'Its literals are in quoted-printable once too often', decodeQuotedPrintable),
  rule(
    1,
    'Its literals have their leading dots doubled, as on the SMTP wire',
    ofBody((item) => item.replace(/^\.\./, '.')),
  ),
  rule(
    2,
    'Its literals have lost a leading dot',
    ofBody((item) => item.replace(/^\./, '..')),
  ),
  rule(2, 'Its literals keep the marks of a diff', (item) => item.replace(/^[-<]/, '')),
  rule(2.5, 'Its literals keep the marks of a diff', (item) => item.replace(/^[-<] /, '')),
  rule(
    2.5,
    'Its literals start with a space that was not there',
    ofBody((item) => item.replace(/^ /, '')),
  ),
];

/** For a message that declares a legacy charset. */
export const charsetRule = (charset: string): LiteralRule =>
  rule(1.5, `Its literals were converted from ${charset}`, inCharset(charset));
