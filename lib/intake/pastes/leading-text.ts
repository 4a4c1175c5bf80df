// Text above the header: blank lines, a title, or a mail program's summary.
import { type Octets, octetsToBytes, octetsToText } from '../../base/octets.ts';
import { count, quoted } from '../../base/words.ts';
import { joinLines } from '../../mail/lines.ts';
import { parseMessage } from '../../mail/message.ts';
import { info } from '../../mail/notice.ts';
import {
  findLandmark,
  headerStart,
  isCaption,
  isFold,
  isMboxSeparator,
  isTransportField,
  opensWithTitledFence,
} from '../landmarks.ts';
import { displayedValue, fromAddress } from '../left-out.ts';
import type { Unwrapped, Wrapped } from '../reader.ts';

const SUMMARY_NAMES = 'from|to|cc|reply-to|subject|date|sent|message-id|spf|dkim|dmarc';
const SUMMARY_KEY = new RegExp(`^(?:${SUMMARY_NAMES})$`);
const SUMMARY_ROW = new RegExp(`^(?:${SUMMARY_NAMES}):\t`, 'i');

function withoutFirst(lines: readonly Octets[], start: number): Unwrapped {
  const above = lines.slice(0, start);
  const first = above.find((line) => line.trim());
  const what = first ? `, starting with ${quoted(octetsToText(first.slice(0, 200)))}` : ', all empty';
  return {
    bytes: joinLines(lines.slice(start)),
    notices: [info('leading-text', `Left out: ${count(start, 'line')} above the first header field${what}.`)],
    leftOut: above.join('\n'),
    // Who wrote above the message may have written below it too.
    endGuessed: first !== undefined,
  };
}

/** These come off alone, so that whatever is below them is first tried as mail as it stands. */
export function readLeadingBlankLines(wrapped: Wrapped): Unwrapped | null {
  if (!/^[ \t]*\r\n/.test(wrapped.head)) return null;
  const start = wrapped.lines.findIndex((line) => /[^ \t]/.test(line));
  return start > 0 ? withoutFirst(wrapped.lines, start) : null;
}

export function readLeadingText({ lines }: Wrapped): Unwrapped | null {
  const index = findLandmark(lines)?.index ?? 0;
  let start = headerStart(lines, index);
  const isTable = start > 0 && lines[start - 1] !== '';
  const isAbove = (line: Octets) => isFold(line) || isCaption(line) || (isTable && SUMMARY_ROW.test(line));
  while (start < index && isAbove(lines[start] ?? '')) start++;
  if (isMboxSeparator(lines[start - 1])) start--;
  return start > 0 ? withoutFirst(lines, start) : null;
}

/** A heading such as "Source:" on top of mail. It has no value, so no text that a reader would see is lost. */
export function readCaption(wrapped: Wrapped): Unwrapped | null {
  const [first = '', second = ''] = wrapped.head.split('\r\n', 2);
  if (!opensWithTitledFence(wrapped.head) && (!isCaption(first) || isFold(second))) return null;
  // A signer may have hashed it.
  const kept = () => ({ bytes: wrapped.bytes, notices: [] });
  return { ...withoutFirst(wrapped.lines, 1), otherReadings: [kept] };
}

/** The one case in which a From is dropped: a summary with no body, whose address and Subject are the message's. */
export function readSummary(wrapped: Wrapped): Unwrapped | null {
  const { fields, body } = wrapped.message;
  if (!fields.every(({ key }) => SUMMARY_KEY.test(key)) || !fromAddress(fields)) return null;
  const below = wrapped.text.slice(wrapped.bytes.length - body.bytes.length).replace(/^(?:\r\n)+/, '');
  const message = parseMessage(octetsToBytes(below)).fields;
  const isWholeHeader = message.every(({ key }) => key) && message.some(({ raw }) => isTransportField(raw));
  const isSame =
    fromAddress(fields) === fromAddress(message) &&
    displayedValue(fields, 'subject') === displayedValue(message, 'subject');
  if (!isWholeHeader || !isSame) return null;
  const linesAbove = wrapped.text.slice(0, -below.length).split('\r\n').length - 1;
  return withoutFirst(wrapped.lines, linesAbove);
}
