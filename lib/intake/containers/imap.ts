// An IMAP FETCH reply (RFC 9051 §7.5.2), in which a literal states its length: {1617}.
import { type Octets, octetsToBytes, type Span } from '../../base/octets.ts';
import { mayOpenAt } from '../landmarks.ts';
import { containerNotice, type ReaderResult, splitAfter, type Wrapped } from '../reader.ts';
import { Refused } from '../refusal.ts';
import { countedEnds } from './counted.ts';

interface Literal extends Span {
  /** Such as `BODY[]` or `RFC822.HEADER`. */
  item: string;
  guessed: boolean;
}

const REPLY = /^(S: |< )?\* \d+ (?:UID)?FETCH \(/gim;
const LITERAL = /[^\n]*?(RFC822(?:\.\w+)?|(?:BODY|BINARY)\[[^\]\n]*\](?:<\d+>)?) ~?\{(\d{1,10})\}\r*\n/iy;
const AFTER_LITERAL = /^(?:\)[ \r]*(?:\n|$)| [A-Z][\w.-]*[ [])/;
const LAST_LINES = /^(?: [A-Z].*)?\)[ \r]*(?:\n+(?:\* \d+ FETCH|\S+ OK\b)|\s*$(?![\s\S]))/gm;

/** Where a literal ends. If its length fits nothing, as after a lossy paste, the line that closes the reply decides. */
function literalEnd(text: Octets, start: number, length: number): { end: number; guessed: boolean } {
  const endsReply = (end: number) => AFTER_LITERAL.test(text.slice(end, end + 40));
  if (endsReply(start + length)) return { end: start + length, guessed: false };
  const counted = countedEnds(text, start, length).find(endsReply);
  if (counted !== undefined) return { end: counted, guessed: false };
  LAST_LINES.lastIndex = start;
  return { end: LAST_LINES.exec(text)?.index ?? text.length, guessed: true };
}

function literalsFrom(text: Octets, offset: number): Literal[] {
  const literals: Literal[] = [];
  LITERAL.lastIndex = offset;
  for (let match = LITERAL.exec(text); match; match = LITERAL.exec(text)) {
    const start = LITERAL.lastIndex;
    const found = literalEnd(text, start, Number(match[2]));
    literals.push({ item: (match[1] ?? '').toUpperCase(), start, ...found });
    LITERAL.lastIndex = found.end;
  }
  return literals;
}

function findReplies(text: Octets): Literal[][] {
  const replies: Literal[][] = [];
  REPLY.lastIndex = 0;
  for (let match = REPLY.exec(text); match; match = REPLY.exec(text)) {
    const literals = literalsFrom(text, REPLY.lastIndex);
    const last = literals.at(-1);
    if (!last) continue;
    // If every line has the prefix, no length fits until the paste readers have taken it off.
    if (!replies.length && (!mayOpenAt(text, match.index) || (match[1] && last.guessed))) break;
    replies.push(literals);
    REPLY.lastIndex = last.end;
  }
  return replies;
}

/** The literals that make up the message, or its header. */
function messageLiterals(literals: readonly Literal[]): Literal[] {
  const find = (name: RegExp) => literals.filter(({ item }) => name.test(item)).slice(0, 1);
  const whole = find(/^(?:RFC822|\w+\[\](?:<0>)?)$/);
  if (whole.length) return whole;
  const header = find(/HEADER\]?$/);
  if (header.length) return [...header, ...find(/TEXT\]?$/)];
  throw new Refused('not-mail', 'This IMAP reply holds only a part of the message. Fetch BODY.PEEK[] instead.');
}

export function readImap(wrapped: Wrapped): ReaderResult {
  if (!/\* \d+ (?:UID)?FETCH \(/i.test(wrapped.head)) return null;
  const { text } = wrapped;
  const replies = findReplies(text);
  const [literals] = replies;
  if (!literals) return null;
  if (replies.length > 1)
    return splitAfter(
      text,
      replies.map((reply) => reply.at(-1)?.end ?? 0),
    );

  const used = messageLiterals(literals);
  const content = used.map(({ start, end }) => text.slice(start, end)).join('');
  if (/^\r*\n/.test(content)) return null;
  const leftOut =
    text.slice(0, Math.min(...used.map(({ start }) => start))) + text.slice(Math.max(...used.map(({ end }) => end)));
  return {
    bytes: octetsToBytes(content),
    notices: [containerNotice('an IMAP FETCH reply', { leftOut })],
    leftOut,
    endGuessed: used.some(({ guessed }) => guessed),
  };
}
