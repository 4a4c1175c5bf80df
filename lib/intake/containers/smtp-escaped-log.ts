// An SMTP log in which each piece that was sent is a string literal, as Python's smtplib and Ruby's Net::SMTP print it.

import { CRLF, type Octets, octetsToBytes } from '../../base/octets.ts';
import { mayOpenAt } from '../landmarks.ts';
import { omittedInside } from '../left-out/lines.ts';
import { SESSION } from '../left-out/syntax.ts';
import { prefixPattern } from '../line-prefix.ts';
import type { Unwrapped, Wrapped } from '../reader.ts';
import { linesWithoutEndings } from '../text-lines.ts';
import { closingQuote, unescapeLiteral } from './escapes.ts';

const DATA = /^(?<prefix>.{0,200}?)b?(?<quote>['"])DATA(?<ending>\\r\\n)?\k<quote>\r{0,8}$/im;
// The program may repeat each reply in words of its own. Only the one that came from the server has an ending.
const REPLY = /['"]([2-5]\d\d[ -].{0,500})\\r\\n['"]\s*$/;
const LAST_DOT = /(?:^|\n)\.\r?\n?$/;

/** The first literal in a line, and the rest of that line. */
function splitAtLiteral(line: Octets): { sent: Octets; rest: Octets } | null {
  const start = line.search(/['"]/);
  const end = start < 0 ? -1 : closingQuote(line, start);
  if (end < 0) return null;
  return { sent: unescapeLiteral(line.slice(start + 1, end)), rest: `${line.slice(0, start)} ${line.slice(end + 1)}` };
}

/** Gives the same conversation as plain text, which the reader of SMTP logs then reads. */
export function readEscapedSmtpLog(wrapped: Wrapped): Unwrapped | null {
  const match = DATA.exec(wrapped.head);
  // Below a header, in quotes or not, it is a line of that message's body.
  if (!match || !mayOpenAt(wrapped.head.slice(0, match.index).replace(/['"]/g, '\n'))) return null;
  const client = prefixPattern(match.groups?.prefix ?? '');
  const showsEndings = Boolean(match.groups?.ending);
  const conversation: Octets[] = [];
  const others: Octets[] = [match.groups?.prefix ?? ''];
  const dropped: Octets[] = [];
  let stage: 'commands' | 'data' | 'message' = 'commands';
  for (const line of linesWithoutEndings(wrapped.text)) {
    const literal = client.test(line) ? splitAtLiteral(line.replace(client, '')) : null;
    if (literal) conversation.push(showsEndings || literal.sent.endsWith('\n') ? literal.sent : literal.sent + CRLF);
    const reply = !literal && REPLY.exec(line.slice(0, 1000))?.[1];
    if (reply) conversation.push(reply + CRLF);
    others.push(literal?.rest ?? line);
    if (stage === 'message') dropped.push(literal?.rest ?? line);
    if (!literal) continue;
    if (stage !== 'commands') stage = LAST_DOT.test(literal.sent.slice(-4)) ? 'commands' : 'message';
    else if (/^DATA\s*$/i.test(literal.sent)) stage = 'data';
  }
  return {
    bytes: octetsToBytes(conversation.join('')),
    notices: [],
    leftOut: others.join('\n'),
    syntax: SESSION,
    omissions: omittedInside(dropped),
  };
}
