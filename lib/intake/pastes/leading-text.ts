// Text above the header: blank lines, a title, or a mail program's summary.
import { type Octets, octetsToBytes, octetsToText } from '../../base/octets.ts';
import { count, quoted } from '../../base/words.ts';
import { parseMessage } from '../../mail/message.ts';
import { info } from '../../mail/notice.ts';
import { displayedValue, fromAddress } from '../displayed-fields.ts';
import {
  findLandmark,
  headerStart,
  isCaption,
  isFold,
  isMboxSeparator,
  isTransportField,
  opensWithTitledFence,
} from '../landmarks.ts';
import type { Unwrapped, Wrapped } from '../reader.ts';
import { lineOffset } from '../text-lines.ts';

const SUMMARY_NAMES = 'from|to|cc|reply-to|subject|date|sent|message-id|spf|dkim|dmarc';
const SUMMARY_KEY = new RegExp(`^(?:${SUMMARY_NAMES})$`);
const SUMMARY_ROW = new RegExp(`^(?:${SUMMARY_NAMES}):\t`, 'i');
// As in "raw = DKIM2-Signature: i=1". With the start of its value, so that prose which names the field does not count.
const FIELD_AFTER_TEXT =
  /(?<=[\s|=>"'])(?:(?:dkim2?-signature|message-instance): *\w+=|received: (?:from|by) |return-path: <)/i;

function withoutFirst({ lines, text, bytes }: Wrapped, start: number): Unwrapped {
  const above = lines.slice(0, start);
  const first = above.find((line) => line.trim());
  const what = first ? `, starting with ${quoted(octetsToText(first.slice(0, 200)))}` : ', all empty';
  return {
    bytes: bytes.subarray(lineOffset(text, start)),
    notices: [info('leading-text', `Left out: ${count(start, 'line')} above the first header field${what}.`)],
    leftOut: above.join('\n'),
    // Who wrote above the message may have written below it too.
    endGuessed: first !== undefined,
  };
}

/** These come off alone, so that whatever is below them is first tried as mail as it stands. */
export function readLeadingBlankLines(wrapped: Wrapped): Unwrapped | null {
  if (!/^[ \t]*\r{0,8}\n/.test(wrapped.head)) return null;
  const start = wrapped.lines.findIndex((line) => /[^ \t]/.test(line));
  return start > 0 ? withoutFirst(wrapped, start) : null;
}

/** The field above line `start` belongs to the header too, if only the text before it on its line hides it. */
function fromInsideLine({ lines, text, bytes }: Wrapped, start: number): Unwrapped | null {
  const columnIn = (index: number) => (lines[index] ?? '').slice(0, 1000).search(FIELD_AFTER_TEXT);
  let index = start - 1;
  while (columnIn(index) < 0 && isFold(lines[index] ?? '')) index--;
  if (columnIn(index) < 0) return null;
  const offset = lineOffset(text, index) + columnIn(index);
  return {
    bytes: bytes.subarray(offset),
    notices: [info('leading-text', 'Left out: the text before the first header field, which starts inside a line.')],
    leftOut: text.slice(0, offset),
    endGuessed: true,
  };
}

export function readLeadingText(wrapped: Wrapped): Unwrapped | null {
  const { lines } = wrapped;
  const index = findLandmark(lines)?.index ?? 0;
  let start = headerStart(lines, index);
  const isTable = start > 0 && lines[start - 1] !== '';
  const isAbove = (line: Octets) => isFold(line) || isCaption(line) || (isTable && SUMMARY_ROW.test(line));
  while (start < index && isAbove(lines[start] ?? '')) start++;
  if (isMboxSeparator(lines[start - 1])) start--;
  return start > 0 ? (fromInsideLine(wrapped, start) ?? withoutFirst(wrapped, start)) : null;
}

/** A heading such as "Source:" on top of mail. It has no value, so no text that a reader would see is lost. */
export function readCaption(wrapped: Wrapped): Unwrapped | null {
  const [first = '', second = ''] = wrapped.head.split(/\r{0,8}\n/, 2);
  if (!opensWithTitledFence(wrapped.head) && (!isCaption(first) || isFold(second))) return null;
  // A signer may have hashed it.
  const kept = () => ({ bytes: wrapped.bytes, notices: [] });
  return { ...withoutFirst(wrapped, 1), otherReadings: [kept] };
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
  const linesAbove = wrapped.text.slice(0, -below.length).split('\n').length - 1;
  return withoutFirst(wrapped, linesAbove);
}
