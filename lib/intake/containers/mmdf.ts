// An MMDF mailbox: each message stands between two lines of four Control-A characters, which a pager shows as ^A.
import { octetsToBytes } from '../../base/octets.ts';
import { omittedLines } from '../left-out/lines.ts';
import { containerNotice, type ReaderResult, refuseTooManyMessages, type Wrapped } from '../reader.ts';
import { Refused } from '../refusal.ts';

const DELIMITER = /(?<![^\n])(?:\x01|\^A){4}\r{0,8}(?:\n|$)/g;

export function readMmdf(wrapped: Wrapped): ReaderResult {
  if (!/^(?:\x01|\^A){4}\r{0,8}\n/.test(wrapped.head)) return null;
  const { text } = wrapped;
  const entries: string[] = [];
  let between = '';
  let start = 0;
  let isInside = false;
  for (const { 0: delimiter, index } of text.matchAll(DELIMITER)) {
    if (isInside) refuseTooManyMessages(entries.push(text.slice(start, index)));
    else between += text.slice(start, index);
    start = index + delimiter.length;
    isInside = !isInside;
  }
  if (isInside)
    throw new Refused('damaged-container', 'This MMDF mailbox was cut short: its last message has no closing line.');
  const leftOut = between + text.slice(start);
  const omissions = omittedLines(leftOut);
  const notices = [containerNotice('an MMDF mailbox', { leftOut })];
  const messages = entries.map((entry) => ({ bytes: octetsToBytes(entry), notices, omissions }));
  return messages.length > 1 ? messages : (messages[0] ?? null);
}
