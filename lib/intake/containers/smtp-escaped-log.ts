// An SMTP log in which each piece that was sent is a string literal, as Python's smtplib and Ruby's Net::SMTP print it.
import { type Octets, octetsToBytes } from '../../base/octets.ts';
import { mayOpenAt } from '../landmarks.ts';
import { prefixPattern } from '../line-prefix.ts';
import type { Unwrapped, Wrapped } from '../reader.ts';
import { closingQuote, unescapeLiteral } from './escapes.ts';

const DATA = /^(.{0,200}?)b?(['"])DATA(\\r\\n)?\2\r*$/im;

function literalIn(line: Octets): Octets | null {
  const start = line.search(/['"]/);
  const end = start < 0 ? -1 : closingQuote(line, start);
  return end < 0 ? null : unescapeLiteral(line.slice(start + 1, end));
}

/** Gives the same conversation as plain text, which the reader of SMTP logs then reads. */
export function readEscapedSmtpLog(wrapped: Wrapped): Unwrapped | null {
  const match = DATA.exec(wrapped.head);
  if (!match || !mayOpenAt(wrapped.head, match.index)) return null;
  const [, sample = '', , ending] = match;
  const client = prefixPattern(sample);
  const conversation: Octets[] = [];
  const others: Octets[] = [];
  for (const line of wrapped.text.split(/\r*\n/)) {
    const sent = client.test(line) ? literalIn(line.replace(client, '')) : null;
    // The program may repeat each reply in words of its own. Only the one that came from the server has an ending.
    const reply = sent === null && /['"]([2-5]\d\d[ -].{0,500})\\r\\n['"]\s*$/.exec(line.slice(0, 1000))?.[1];
    if (sent !== null) conversation.push(ending || sent.endsWith('\n') ? sent : `${sent}\r\n`);
    else if (reply) conversation.push(`${reply}\r\n`);
    else others.push(line);
  }
  return { bytes: octetsToBytes(conversation.join('')), notices: [], leftOut: others.join('\n') };
}
