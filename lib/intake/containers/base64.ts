import { decodeBase64 } from '../../base/base64.ts';
import { doubtIfCut, endsInsideLine, endsWithFullRow } from '../cut-copy.ts';
import { isWorthReading } from '../is-mail.ts';
import { containerNotice, type Unwrapped, type Wrapped } from '../reader.ts';
import { Refused } from '../refusal.ts';

const SAMPLE_CHARACTERS = 80_000;
const DATA_URL = /^data:[\w/.+=;-]{0,100};base64,/;

/** Standard or URL-safe, wrapped or not. */
export function decodeAnyBase64(text: string): Uint8Array | undefined {
  const standard = text.replace(/\s+/g, '').replaceAll('-', '+').replaceAll('_', '/');
  return decodeBase64(standard.replace(/={1,4}$/, ''))?.bytes;
}

export function startsLikeBase64Mail(text: string): boolean {
  const sample = /^[\w+/\s-]*/.exec(text.slice(0, SAMPLE_CHARACTERS))?.[0].replace(/\s+/g, '') ?? '';
  const start = decodeAnyBase64(sample.slice(0, sample.length - (sample.length % 4)));
  return start !== undefined && isWorthReading(start);
}

/** The octets of base64 or base64url text, wrapped or not, if they start as mail or an archive does. */
export function base64ToMail(given: string): Uint8Array | null {
  const text = given.trim().replace(DATA_URL, '');
  if (!startsLikeBase64Mail(text)) return null;
  const bytes = decodeAnyBase64(text);
  if (bytes) return bytes;
  throw new Refused(
    'damaged-container',
    'This starts as a message in base64, but it was cut short or has other text in it.',
  );
}

/** Base64 between quotes is left to the reader of string literals. */
export function readBase64(wrapped: Wrapped): Unwrapped | null {
  if (!/^\s*(?:data:|[\w+/-]{16})/.test(wrapped.head)) return null;
  const bytes = base64ToMail(wrapped.text);
  if (!bytes) return null;
  const mayBeCut = !wrapped.text.includes('=') && (endsInsideLine(bytes) || endsWithFullRow(wrapped.text));
  return { bytes, notices: [containerNotice('base64')], doubt: doubtIfCut(mayBeCut) };
}
