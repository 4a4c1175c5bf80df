// The reply to POP3's RETR or TOP (RFC 1939): "+OK", the message, and a line with one dot.
import type { Octets } from '../../base/octets.ts';
import { mayOpenAt } from '../landmarks.ts';
import { containerNotice, type ReaderResult, splitAfter, type Wrapped } from '../reader.ts';
import { withoutDotStuffing } from './dot-stuffing.ts';

const OPENING = /^(?:S: )?\+OK.*\r*\n(?![CS]: )(?=[!-9;-~]+:)/gm;

function findReplies(text: Octets): { start: number; contentEnd: number; end: number }[] {
  const replies = [];
  const dot = /\n\.\r*(?:\n|$)/g;
  OPENING.lastIndex = 0;
  for (let match = OPENING.exec(text); match; match = OPENING.exec(text)) {
    if (!replies.length && !mayOpenAt(text, match.index)) break;
    dot.lastIndex = OPENING.lastIndex;
    const found = dot.exec(text);
    const end = found ? dot.lastIndex : text.length;
    replies.push({ start: OPENING.lastIndex, contentEnd: found ? found.index + 1 : end, end });
    OPENING.lastIndex = end;
  }
  return replies;
}

export function readPop3(wrapped: Wrapped): ReaderResult {
  if (!wrapped.head.includes('+OK')) return null;
  const { text } = wrapped;
  const replies = findReplies(text);
  const [reply] = replies;
  if (!reply) return null;
  if (replies.length > 1)
    return splitAfter(
      text,
      replies.map(({ end }) => end),
    );

  const before = text.slice(0, reply.start);
  const content = text.slice(reply.start, reply.contentEnd);
  // TOP gives only the first lines of the body, which no hash can match.
  const isTop = /\bTOP \d+ \d+\s+(?:S: )?\+OK.*\s*$/i.test(before.slice(-300));
  const leftOut = before + text.slice(reply.end);
  return withoutDotStuffing(isTop ? (content.split(/(?<=\n)\r*\n/, 1)[0] ?? '') : content, {
    notices: [containerNotice('a POP3 reply', { leftOut })],
    leftOut,
    endGuessed: reply.contentEnd === reply.end,
  });
}
