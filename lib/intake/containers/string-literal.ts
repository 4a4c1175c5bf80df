// A message written with backslash escapes, as a debugger or a log prints a string or a bytes value.
import { type Octets, octetsToBytes, type Span } from '../../base/octets.ts';
import { startsLikeMail } from '../is-mail.ts';
import { mayOpenAt } from '../landmarks.ts';
import { containerNotice, type ReaderResult, splitAfter, type Unwrapped, type Wrapped } from '../reader.ts';
import { closingQuote, unescapeLiteral } from './escapes.ts';

const MOST_TRIES = 10_000;
// What may stand between the literals of one string that is written over several lines.
const JOINER = /\s{0,200}(?:[+.\\]\s{0,200})?b?(?=['"])/y;

interface Literal extends Span {
  escaped: Octets;
}

function joinedLiterals(text: Octets, start: number): Literal | null {
  const pieces: Octets[] = [];
  let end = start;
  for (let open = start; open >= 0; open = JOINER.test(text) ? JOINER.lastIndex : -1) {
    const close = closingQuote(text, open);
    if (close < 0) break;
    const piece = text.slice(open + 1, close);
    // Two messages may also be printed one below the other.
    if (pieces.length && holdsMail(piece)) break;
    pieces.push(piece);
    end = close + 1;
    JOINER.lastIndex = end;
  }
  return pieces.length ? { start, end, escaped: pieces.join('') } : null;
}

/** A string may have been escaped twice, as when JSON is logged as a string. */
const holdsMail = (escaped: Octets, depth = 2): boolean => {
  const text = unescapeLiteral(escaped.slice(0, 100_000));
  return startsLikeMail(octetsToBytes(text)) || (depth > 1 && text.includes('\\n') && holdsMail(text, depth - 1));
};

function findLiterals(text: Octets): Literal[] {
  const found: Literal[] = [];
  const opening = /['"](?:[A-Za-z][\w-]{0,76} ?:|From )/g;
  for (let tries = 0, match = opening.exec(text); match && tries < MOST_TRIES; tries++, match = opening.exec(text)) {
    const literal = joinedLiterals(text, match.index);
    if (!literal) continue;
    opening.lastIndex = literal.end;
    if (!holdsMail(literal.escaped)) continue;
    if (!found.length && !mayOpenAt(text, literal.start)) break;
    found.push(literal);
  }
  return found;
}

function unwrapLiteral(escaped: Octets, leftOut: Octets): Unwrapped {
  const notices = [containerNotice('a string with escapes')];
  const reading = (hexAs: 'octet' | 'character') => ({
    bytes: octetsToBytes(unescapeLiteral(escaped, hexAs)),
    notices,
    leftOut,
  });
  return { ...reading('octet'), otherReadings: [() => reading('character')] };
}

export function readStringLiteral(wrapped: Wrapped): ReaderResult {
  if (!/\\(?:n|x0a|012|u000a)/i.test(wrapped.head)) return null;
  const { text } = wrapped;
  const line = text.replace(/^[\r\n]+/, '').split(/\r*\n/, 1)[0] ?? '';
  const isUnquoted = /^(?:[A-Za-z][\w-]* ?:|From )(?! *b?['"])/.test(line) && line.trim().length === text.trim().length;
  if (isUnquoted && holdsMail(line)) return unwrapLiteral(line, '');

  const literals = findLiterals(text);
  const [literal] = literals;
  if (!literal) return null;
  if (literals.length > 1)
    return splitAfter(
      text,
      literals.map(({ end }) => end),
    );
  return unwrapLiteral(literal.escaped, `${text.slice(0, literal.start)}\n${text.slice(literal.end)}`);
}
