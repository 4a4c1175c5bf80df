// What editors, shells and web pages do to the characters of a copy. No text is left out by undoing these.

import { removeEncodingMarks } from '../../base/decode-text.ts';
import { bytesToOctets, CR, LF, type Octets, octetsToBytes } from '../../base/octets.ts';
import { toCrlf } from '../../mail/line-endings.ts';
import { indexLines, joinLines } from '../../mail/lines.ts';
import type { Message } from '../../mail/message.ts';
import { info, warning } from '../../mail/notice.ts';
import { isMailAsItStands } from '../is-mail.ts';
import { findHeaderOffset, isFold } from '../landmarks.ts';
import type { Unwrapped, Wrapped } from '../reader.ts';
import { aboveEmptyLine } from '../text-lines.ts';

export function readByteOrderMark(wrapped: Wrapped): Unwrapped | null {
  const { bytes, encoding } = removeEncodingMarks(wrapped.bytes);
  if (!encoding) return null;
  const message =
    encoding === 'UTF-8' ? 'A UTF-8 byte-order mark was removed.' : `The file was ${encoding}, and was read as UTF-8.`;
  return { bytes, notices: [info('byte-order-mark', message)] };
}

const BARE_ENDING = /\r(?!\n)|(?<!\r)\n/;

export const hasStrayEndingInHeader = ({ fields }: Message): boolean => fields.some(({ raw }) => BARE_ENDING.test(raw));

/** No line of its header ends in a plain CRLF, as when a program saved it with the line endings of its system. */
export function lacksCrlf({ fields: [first], bytes }: Message): boolean {
  if (!first || !BARE_ENDING.test(first.raw)) return false;
  return !/(?<!\r)\r\n/.test(aboveEmptyLine(bytesToOctets(bytes.subarray(0, 65_536))));
}

const ENDINGS_CHANGED = info('line-endings', 'Line endings were changed to CRLF, as they are on the wire.');
const ODD_ENDINGS = warning(
  'line-endings',
  'Most lines end in CRLF, but some had a bare CR or LF, which was repaired. If the message travelled like that, a verifier sees other octets than were checked here.',
);

/** CR CR LF does not count: it is what a text-mode copy makes of every CRLF. */
function plainCrlfCount(bytes: Uint8Array): number {
  return indexLines(bytes).starts.filter(
    (start) => bytes[start - 1] === LF && bytes[start - 2] === CR && bytes[start - 3] !== CR,
  ).length;
}

/** Whether only the text above the message has other endings, as when a program prints CRLF mail below its own lines. */
function isOnlyWrapperOdd(wrapped: Wrapped): boolean {
  if (isMailAsItStands(wrapped)) return false;
  const { text, head } = wrapped;
  return !BARE_ENDING.test(text.slice(findHeaderOffset(head) ?? 0));
}

export function readLineEndings(wrapped: Wrapped): Unwrapped | null {
  const { bytes, message } = wrapped;
  const hasStray =
    message.body.hasStrayEndings ||
    hasStrayEndingInHeader(message) ||
    (message.headerTooLarge && indexLines(bytes).hasStrayEndings);
  if (!hasStray) return null;
  const repaired = toCrlf(bytes);
  // A copy changes every line ending. A few odd ones among CRLFs are more likely the message's own.
  const isMostlyCrlf = plainCrlfCount(bytes) * 2 > indexLines(repaired).count;
  const notices = [isMostlyCrlf && !isOnlyWrapperOdd(wrapped) ? ODD_ENDINGS : ENDINGS_CHANGED];
  return {
    bytes: repaired,
    notices,
    otherReadings: [() => ({ bytes, notices: [] }), () => ({ bytes: toCrlf(bytes, { keepBareCr: true }), notices })],
  };
}

/** Other readers split lines at LF, so lines that end in a CR alone are repaired before they are asked. */
export const readCrEndings = (wrapped: Wrapped): Unwrapped | null =>
  /\r[^\r\n]/.test(wrapped.head.slice(0, 4096)) ? readLineEndings(wrapped) : null;

/** After a real space, a no-break one may be the author's, but never in a DKIM2 field. */
function hasPastedFold({ fields }: Message): boolean {
  return fields.some(
    ({ key, raw }) =>
      /^\xc2?\xa0/.test(raw) ||
      (/^(?:dkim2-signature|message-instance)$/.test(key) && /\n[ \t]{1,40}\xc2?\xa0/.test(raw)),
  );
}

export function readNoBreakFolds(wrapped: Wrapped): Unwrapped | null {
  if (!hasPastedFold(wrapped.message)) return null;
  const { crlfLines: lines, text } = wrapped;
  const blank = lines.indexOf('');
  const respace = (line: Octets) =>
    line.replace(/^(?:[ \t]|\xc2?\xa0){1,200}/, (run) => run.replace(/\xc2?\xa0/g, ' '));
  // A web page may have put them anywhere, but a message may hold them too.
  const everywhere = () => ({
    bytes: octetsToBytes(text.replaceAll('\xc2\xa0', ' ')),
    notices: [info('no-break-spaces', 'Every no-break space was read as a plain space: the hashes match that way.')],
  });
  return {
    bytes: joinLines(lines.map((line, index) => ((blank < 0 || index < blank) && isFold(line) ? respace(line) : line))),
    notices: [
      info(
        'no-break-spaces',
        'Folds that began with a no-break space, as web pages have them, were given a plain space.',
      ),
    ],
    otherReadings: [everywhere],
  };
}
