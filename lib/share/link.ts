// A permalink's fragment is `v1.LENGTH.DATA.CHECKSUM`. `docs/link-format.md` describes it.
import { sha256 } from '@noble/hashes/sha2.js';
import { bytesToHex } from '@noble/hashes/utils.js';
import { deflateSync, Inflate } from 'fflate';
import { bytesToBase64Url, decodeBase64 } from '../base/base64.ts';
import { inMebibytes, LIMITS } from '../base/limits.ts';
import { bytesToText, joinBytes, LF, textToBytes } from '../base/octets.ts';
import { count } from '../base/words.ts';
import { CASE_VERSION, type Case, CaseError, newerVersion, parseContext } from './case.ts';

const CHECK_DIGITS = 8;
// Deflate expands at most about a thousandfold, so a step this small cannot overshoot the cap by much.
const INFLATE_STEP = 1024;

const checksum = (payload: Uint8Array): string => bytesToHex(sha256(payload)).slice(0, CHECK_DIGITS);

/** The fragment of a permalink, without `#`. Null when the case is too large for a link. */
export function writeFragment({ input, ...context }: Case): string | null {
  const payload = joinBytes([textToBytes(`${JSON.stringify(parseContext(context, 'case'))}\n`), input]);
  if (payload.length > LIMITS.linkBytes) return null;
  const data = bytesToBase64Url(deflateSync(payload, { level: 9 }));
  return data.length > LIMITS.linkCharacters ? null : `v${CASE_VERSION}.${data.length}.${data}.${checksum(payload)}`;
}

/** Undoes what mail and chat programs do to a long link: wrapping, quoting, soft breaks and percent-encoding. */
const repairLink = (text: string): string =>
  text
    .replace(/%(?:20|0[9AD]|3E|5C)|%E2%80%8B|[\s>\\=\u00ad\u200b]/gi, '')
    .replace(/%(23|2D|2E|5F)/gi, decodeURIComponent);

// An optional address of the page, and then the fragment up to its data. It captures the version and the length.
const START =
  /^<?(?:https?:\/\/(?:[\w.-]+|\[[\da-f:.]+\])(?::\d+)?(?:[/?][\w./~%&?+-]{0,500})?)?#?v(\d{1,4})\.(?:(\d{1,9})(?:\.|$))?/i;

// A few words may follow on the link's last line. They may not have a colon, so they cannot be a header field.
const ENDING = /^[^:\r\n]{0,200}\s*$/;

export const startsAsLink = (text: string): boolean => START.test(repairLink(text.slice(0, 2048)));

/** The text is a permalink or the start of one, with no other lines before or after it. */
export function isLink(text: string): boolean {
  const [start] = START.exec(repairLink(text.slice(0, 2048))) ?? [];
  if (!start) return false;
  const whole = /^[\w-]*\.[0-9a-f]{8}/.exec(repairLink(text).slice(start.length))?.[0];
  if (!whole) return true;
  const lastLine = text.slice(text.trimEnd().lastIndexOf('\n') + 1);
  const after = repairLink(text).slice(start.length + whole.length);
  return ENDING.test(after) && after.length < repairLink(lastLine).length;
}

function inflateCapped(compressed: Uint8Array): Uint8Array {
  const chunks: Uint8Array[] = [];
  let length = 0;
  const inflate = new Inflate((chunk) => {
    length += chunk.length;
    chunks.push(chunk);
  });
  for (let at = 0; at < compressed.length; at += INFLATE_STEP) {
    inflate.push(compressed.subarray(at, at + INFLATE_STEP), at + INFLATE_STEP >= compressed.length);
    if (length > LIMITS.linkBytes)
      throw new CaseError(`This link unpacks to more than the limit of ${inMebibytes(LIMITS.linkBytes)}.`);
  }
  return joinBytes(chunks);
}

function cutShortError(missing: number | null): CaseError {
  const howMuch = missing === null ? '' : `: its last ${count(missing, 'character is', 'characters are')} missing`;
  return new CaseError(
    `This link was cut short${howMuch}. If it was wrapped over several lines, paste all of them here; otherwise ask for a case file.`,
  );
}

/** The payload is one line of JSON, and then the input. Null when the checksum does not match. */
function unpack(data: string, expectedChecksum: string): Case | null {
  const compressed = decodeBase64(data.replaceAll('-', '+').replaceAll('_', '/'))?.bytes;
  const payload = inflateCapped(compressed ?? new Uint8Array());
  if (checksum(payload) !== expectedChecksum) return null;
  const jsonEnd = payload.indexOf(LF);
  const context = JSON.parse(bytesToText(payload.subarray(0, jsonEnd)) ?? '');
  return { input: payload.slice(jsonEnd + 1), ...parseContext(context, 'link') };
}

/** Opens a whole link, or only its fragment. Throws `CaseError`. */
export function readLink(link: string): Case {
  const text = repairLink(link);
  const [start, version, declaredLength] = START.exec(text) ?? [];
  if (!start) throw new CaseError('This is not a DKIM2 Debugger link.');
  if (Number(version) !== CASE_VERSION) throw newerVersion('link', version);
  const [, data = '', check = ''] = /^([\w-]*)(?:\.([0-9a-f]{0,8}))?/.exec(text.slice(start.length)) ?? [];
  if (!declaredLength) throw cutShortError(null);
  const missing = Number(declaredLength) + CHECK_DIGITS - data.length - check.length;
  if (missing > 0 && check.length < CHECK_DIGITS) throw cutShortError(missing);
  try {
    const opened = unpack(data, check);
    if (opened) return opened;
  } catch (error) {
    // Any other error comes from inflating or parsing damaged data.
    if (error instanceof CaseError) throw error;
  }
  throw new CaseError(
    'This link was altered on its way, and its checksum does not match. Ask for it again, or for a case file.',
  );
}
