// Finds the string literals that hold a message.
import { type Octets, octetsToBytes, type Span } from '../../base/octets.ts';
import { startsLikeMail } from '../is-mail.ts';
import { mayOpenAt } from '../landmarks.ts';
import { refuseTooManyMessages } from '../reader.ts';
import { startsLikeBase64Mail } from './base64.ts';
import { closingQuote, unescapeLiteral } from './escapes.ts';
import { startsLikeHexMail } from './octet-list.ts';
import { WorkLimit } from './work-limit.ts';

// A quote before a field's name, an mbox's first line, base64 or hex.
const OPENING = /['"`](?:[A-Za-z][\w-]{0,76} ?:|From |[\w+/-]{40}|\\x[\da-f]{2}\\x)/gi;
// What may stand between the literals of one string that is written over several lines, or between those of a list.
const JOINER = /\s{0,200}(?:(?<mark>[+.,\\])\s{0,200})?b?(?=['"`])/y;
const ENDING = String.raw`\r\n`;
const SAMPLE = 100_000;
const MOST_MISSES = 10_000;
const MOST_PIECES = 3_000_000;
const SHORTEST_MESSAGE = 20;

export interface StringLiteral extends Span {
  escaped: Octets;
}

/** A string may have been escaped twice, as when JSON is logged as a string. */
export function holdsMail(escaped: Octets, depth = 2): boolean {
  if (escaped.length < SHORTEST_MESSAGE) return false;
  const text = unescapeLiteral(escaped.slice(0, SAMPLE));
  return startsLikeMail(octetsToBytes(text)) || (depth > 1 && text.includes('\\n') && holdsMail(text, depth - 1));
}

function holdsEncodedMail(escaped: Octets): boolean {
  const text = unescapeLiteral(escaped.slice(0, SAMPLE));
  return startsLikeBase64Mail(text) || startsLikeHexMail(text);
}

/** The literal at `start`, and those that continue it. In a list, each item is one line, as poplib gives them. */
export function joinedLiterals(text: Octets, start: number): StringLiteral | null {
  const isInList = /\[\s*b?$/.test(text.slice(Math.max(0, start - 40), start));
  const items: Octets[] = [''];
  let end = start;
  for (let open = start, pieces = 0; pieces < MOST_PIECES; open = JOINER.lastIndex, pieces++) {
    const close = closingQuote(text, open);
    const piece = text.slice(open + 1, close);
    // Two messages, or the lines of one, may be printed one below the other. The pieces of a string are indented.
    const isBelow = pieces > 0 && /^\s*\nb?$/.test(text.slice(end, open));
    if (close < 0 || (isBelow && holdsMail(piece))) break;
    if (isBelow) items.push('');
    items[items.length - 1] += piece;
    end = close + 1;
    JOINER.lastIndex = end;
    const joiner = JOINER.exec(text);
    if (!joiner) break;
    if (joiner.groups?.mark !== ',') continue;
    if (!isInList || (items.length === 1 && holdsMail(items[0] ?? ''))) break;
    items.push('');
  }
  if (end === start) return null;
  const lacksEndings = items.length > 1 && !items[0]?.includes('\\n');
  return { start, end, escaped: lacksEndings ? items.join(ENDING) + ENDING : items.join('') };
}

export function findLiterals(text: Octets): StringLiteral[] {
  const work = new WorkLimit(text.length, 'text with string literals');
  const found: StringLiteral[] = [];
  let misses = 0;
  OPENING.lastIndex = 0;
  for (let match = OPENING.exec(text); match && misses < MOST_MISSES; match = OPENING.exec(text)) {
    const literal = joinedLiterals(text, match.index);
    if (literal) OPENING.lastIndex = literal.end;
    else work.spend((text.indexOf('\n', match.index) + 1 || text.length) - match.index);
    if (!literal || !(holdsMail(literal.escaped) || holdsEncodedMail(literal.escaped))) misses++;
    else if (found.length || mayOpenAt(text, literal.start)) found.push(literal);
    else break;
    refuseTooManyMessages(found.length);
  }
  return found;
}
