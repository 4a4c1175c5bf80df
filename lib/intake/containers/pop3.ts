// The reply to POP3's RETR or TOP (RFC 1939): "+OK", the message, and a line with one dot.

import type { Octets } from '../../base/octets.ts';
import { doubtIfCut } from '../cut-copy.ts';
import { mayOpenAt } from '../landmarks.ts';
import { SESSION } from '../left-out/syntax.ts';
import { containerNotice, type ReaderResult, splitAfter, type Wrapped } from '../reader.ts';
import { headerUnlessWhole } from './cut-short.ts';
import { withoutDotStuffing } from './dot-stuffing.ts';

// "+OK" above a header field. The next line of a transcript, such as "C: QUIT", only looks like one.
const OPENING = /^(?:S: )?\+OK.{0,999}\r{0,8}\n(?![CS]: )(?=[!-9;-~]+:(?!\/\/))/gm;
const LONE_DOT = /\n\.\r{0,8}(?:\n|$)/g;
const ENDS_WITH_TOP_REPLY = /\bTOP \d+ \d+\s+(?:S: )?\+OK.*\s*$/i;

interface Pop3Reply {
  start: number;
  contentEnd: number;
  end: number;
}

function findReplies(text: Octets): Pop3Reply[] {
  const replies: Pop3Reply[] = [];
  OPENING.lastIndex = 0;
  for (let match = OPENING.exec(text); match; match = OPENING.exec(text)) {
    if (!replies.length && !mayOpenAt(text, match.index)) break;
    LONE_DOT.lastIndex = OPENING.lastIndex;
    const dot = LONE_DOT.exec(text);
    const end = dot ? LONE_DOT.lastIndex : text.length;
    replies.push({ start: OPENING.lastIndex, contentEnd: dot ? dot.index + 1 : end, end });
    OPENING.lastIndex = end;
  }
  return replies;
}

export function readPop3(wrapped: Wrapped): ReaderResult | Promise<ReaderResult> {
  if (!wrapped.head.includes('+OK')) return null;
  const { text } = wrapped;
  const replies = findReplies(text);
  const [reply] = replies;
  if (!reply) return null;
  if (replies.length > 1) return splitAfter(text, replies);

  const before = text.slice(0, reply.start);
  const content = text.slice(reply.start, reply.contentEnd);
  const leftOut = before + text.slice(reply.end);
  const hasDot = reply.contentEnd < reply.end;
  const unwrapped = withoutDotStuffing(content, {
    notices: [containerNotice('a POP3 reply', { leftOut })],
    leftOut,
    syntax: SESSION,
    endGuessed: !hasDot,
    doubt: doubtIfCut(!hasDot),
  });
  // TOP gives only as many lines of the body as were asked for.
  return ENDS_WITH_TOP_REPLY.test(before.slice(-300)) ? headerUnlessWhole(unwrapped, content) : unwrapped;
}
