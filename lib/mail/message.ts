import { inMebibytes, LIMITS } from '../base/limits.ts';
import { bytesToOctets, CR, CRLF, LF, lowerAscii, type Octets, octetsToBytes } from '../base/octets.ts';
import { trim } from '../base/whitespace.ts';
import { withCommas } from '../base/words.ts';
import { indexLines, type Lines } from './lines.ts';

export interface Field {
  /** The whole field as written, folds included, without its last CRLF. */
  raw: Octets;
  name: Octets;
  /** The lower-case name; empty for a line that is not a field. */
  key: Octets;
  /** Everything after the colon. */
  value: Octets;
  /** Where `raw` starts in the message; null for a field that a recipe supplied. */
  offset: number | null;
}

export interface Message {
  bytes: Uint8Array;
  fields: Field[];
  body: Lines;
  /** The header is past a limit, and `fields` is not all of it, or has fields cut short. */
  headerTooLarge: boolean;
}

/** The fields that a reader sees, or that decide how the body is shown. */
export const READER_FIELDS = [
  'from',
  'to',
  'cc',
  'reply-to',
  'subject',
  'date',
  'content-type',
  'content-transfer-encoding',
];

const KEPT_PAST_LIMIT = 200;
const FIELD_START = /^[!-9;-~]+[ \t]*:/;

export const startsField = (line: Octets): boolean => FIELD_START.test(line);
export const isFieldName = (name: string): boolean => /^[!-9;-~]+$/.test(name);

export function parseField(raw: Octets, offset: number | null = null): Field {
  // A line that is not a field is still hashed, whole: leaving it out would let damage pass.
  if (!startsField(raw)) return { raw, name: '', key: '', value: raw, offset };
  const colon = raw.indexOf(':');
  const name = trim(raw.slice(0, colon));
  return { raw, name, key: lowerAscii(name), value: raw.slice(colon + 1), offset };
}

/** The offset of the empty line that ends the header, or the length when there is none. */
function headerEnd(bytes: Uint8Array): number {
  if (bytes[0] === CR && bytes[1] === LF) return 0;
  for (let at = bytes.indexOf(LF); at >= 0; at = bytes.indexOf(LF, at + 1)) {
    if (bytes[at - 1] === CR && bytes[at + 1] === CR && bytes[at + 2] === LF) return at + 1;
  }
  return bytes.length;
}

const holdsRecipe = ({ key }: Field): boolean => key === 'message-instance' || key === 'mail-version';

/** What a field counts towards `LIMITS.plainHeaderBytes`. */
export const plainSize = (field: Field): number => (holdsRecipe(field) ? 0 : field.raw.length);

/** Splits a message whose lines end in CRLF. It accepts anything. */
export function parseMessage(bytes: Uint8Array): Message {
  const end = headerEnd(bytes);
  const header = bytesToOctets(bytes.subarray(0, Math.min(end, LIMITS.headerBytes)));
  const fields: Field[] = [];
  const fieldEnd = /\r\n(?![ \t])/g;
  let start = 0;
  let room: number = LIMITS.plainHeaderBytes;
  while (start < header.length && fields.length < LIMITS.headerFields) {
    const stop = fieldEnd.exec(header)?.index ?? header.length;
    const field = parseField(header.slice(start, stop), start);
    room -= plainSize(field);
    // Past the limit nothing is checked, but the start of each field still shows which message this is.
    fields.push(room < 0 ? parseField(field.raw.slice(0, KEPT_PAST_LIMIT), start) : field);
    start = stop + 2;
  }
  return { bytes, fields, body: indexLines(bytes.subarray(end + 2)), headerTooLarge: start < end || room < 0 };
}

/** Completes "past the limit of ...". Null for a message that can be checked. */
export function limitExceeded({ headerTooLarge, body }: Message): string | null {
  if (headerTooLarge)
    return `${LIMITS.headerFields} header fields or ${inMebibytes(LIMITS.plainHeaderBytes)} of header (${inMebibytes(LIMITS.headerBytes)} with recipes)`;
  return body.count > LIMITS.bodyLines ? `${withCommas(LIMITS.bodyLines)} body lines` : null;
}

export const fieldsNamed = (fields: readonly Field[], key: string): Field[] =>
  fields.filter((field) => field.key === key);

/** Fields by lower-case name, each list bottom-most first: the order in which DKIM counts them. */
export function fieldsBottomUp(fields: readonly Field[]): Map<Octets, Field[]> {
  const byName = new Map<Octets, Field[]>();
  for (const field of fields.toReversed()) {
    const known = byName.get(field.key);
    if (known) known.push(field);
    else byName.set(field.key, [field]);
  }
  return byName;
}

/** The fields and the empty line after them. */
export const headerToBytes = (fields: readonly Field[]): Uint8Array =>
  octetsToBytes(fields.map(({ raw }) => raw + CRLF).join('') + CRLF);

/** `list-id` as people write it: `List-Id`. */
export const displayName = (key: string): string => key.replace(/(?:^|-)[a-z]/g, (start) => start.toUpperCase());
