// The literals of IMAP FETCH replies (RFC 9051 §7.5.2). A literal states its length: {1617}.
import type { Octets, Span } from '../../base/octets.ts';
import { mayOpenAt } from '../landmarks.ts';
import { countedEnds } from './counted.ts';
import { WorkLimit } from './work-limit.ts';

export interface ImapLiteral extends Span {
  /** Such as `BODY[]` or `RFC822.HEADER`. Empty for a literal inside another item, such as ENVELOPE. */
  item: string;
  /** How its end was found: by its length, by the line that closes the reply, or not at all. */
  endedBy: 'length' | 'closing-line' | 'nothing' | 'cut';
}

const REPLY = /^(?<prefix>S: |< )?\* \d+ (?:UID)?FETCH \(/gim;
const LENGTH_AT_LINE_END = /~?\{(\d{1,10})\}\r{0,8}\n$/;
const ITEM_AT_END = /(RFC822(?:\.\w+)?|(?:BODY|BINARY)\[[^\]]*\](?:<\d+>)?) $/i;
// The reply closes, or another item follows.
const AFTER_LITERAL = /^(?:\)[ \r]*(?:\n|$)| (?:[A-Z][\w.-]*|uid|flags|modseq)[ [])/;
// A ")" that ends a line, before the next reply, the tagged OK or the end of the text.
const CLOSING_LINE = /^(?: [A-Z].{0,999})?\)[ \r]{0,9}(?:\n{1,9}(?:\* \d+ FETCH|\S{1,99} OK\b)|\s{0,99}(?![\s\S]))/gm;
const LONGEST_ITEM = 1000;

function literalEnd(
  text: Octets,
  start: number,
  length: number,
  work: WorkLimit,
): Pick<ImapLiteral, 'end' | 'endedBy'> {
  const isFollowedWell = (end: number) => AFTER_LITERAL.test(text.slice(end, end + 40));
  if (isFollowedWell(start + length)) return { end: start + length, endedBy: 'length' };
  work.spend(Math.min(length, text.length - start));
  const ends = countedEnds(text, start, length);
  const counted = ends.find(isFollowedWell);
  if (counted !== undefined) return { end: counted, endedBy: 'length' };
  // The length fits nothing after a paste that lost some characters.
  CLOSING_LINE.lastIndex = start;
  const closing = CLOSING_LINE.exec(text);
  if (closing) return { end: closing.index, endedBy: 'closing-line' };
  // A paste may lack the last line ending, and that is no cut.
  const isCut = !countedEnds(text, start, length - 2).length;
  return { end: text.length, endedBy: isCut ? 'cut' : 'nothing' };
}

/** The literals of the reply whose items start at `offset`. */
function literalsFrom(text: Octets, offset: number, work: WorkLimit): ImapLiteral[] {
  const literals: ImapLiteral[] = [];
  for (let at = offset; at < text.length; at = literals.at(-1)?.end ?? text.length) {
    const start = text.indexOf('\n', at) + 1;
    const line = text.slice(Math.max(at, start - LONGEST_ITEM), start);
    const stated = LENGTH_AT_LINE_END.exec(line);
    if (!stated) break;
    work.spend(LONGEST_ITEM);
    const length = Number(stated[1]);
    const item = ITEM_AT_END.exec(line.slice(0, stated.index))?.[1]?.toUpperCase() ?? '';
    const end = item ? literalEnd(text, start, length, work) : { end: start + length, endedBy: 'length' as const };
    literals.push({ item, start, ...end });
  }
  return literals.filter(({ item }) => item);
}

/** The literals of each reply that has any. */
export function findReplies(text: Octets): ImapLiteral[][] {
  const work = new WorkLimit(text.length, 'an IMAP reply');
  const replies: ImapLiteral[][] = [];
  REPLY.lastIndex = 0;
  for (let match = REPLY.exec(text); match; match = REPLY.exec(text)) {
    const literals = literalsFrom(text, REPLY.lastIndex, work);
    const last = literals.at(-1);
    if (!last) continue;
    // If every line has the prefix, a length fits only by chance until the paste readers have taken it off.
    const prefix = match.groups?.prefix;
    const isPrefixed = prefix !== undefined && (last.endedBy !== 'length' || text.startsWith(prefix, last.start));
    if (!replies.length && (isPrefixed || !mayOpenAt(text, match.index))) break;
    replies.push(literals);
    REPLY.lastIndex = last.end;
  }
  return replies;
}
