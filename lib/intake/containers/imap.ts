// An IMAP FETCH reply.

import { type Octets, octetsToBytes } from '../../base/octets.ts';
import { omittedEnvelope } from '../left-out/imap.ts';
import { SESSION } from '../left-out/syntax.ts';
import { containerNotice, type ReaderResult, splitAfter, type Wrapped } from '../reader.ts';
import { Refused } from '../refusal.ts';
import { startsWithEmptyLine } from '../text-lines.ts';
import { headerUnlessWhole } from './cut-short.ts';
import { findReplies, type ImapLiteral } from './imap-literals.ts';

/** The literals that make up the message, or its header. */
function messageLiterals(literals: readonly ImapLiteral[]): ImapLiteral[] {
  const find = (name: RegExp) => literals.filter(({ item }) => name.test(item)).slice(0, 1);
  const whole = find(/^(?:RFC822|\w+\[\](?:<0>)?)$/);
  if (whole.length) return whole;
  const header = find(/HEADER\]?$/);
  if (header.length) return [...header, ...find(/TEXT\]?$/)];
  throw new Refused('not-mail', 'This IMAP reply holds only a part of the message. Fetch BODY.PEEK[] instead.');
}

/** The text before, between and after the literals. */
function textOutside(text: Octets, literals: readonly ImapLiteral[]): Octets {
  const inOrder = literals.toSorted((a, b) => a.start - b.start);
  const before = inOrder.map(({ start }, index) => text.slice(inOrder[index - 1]?.end ?? 0, start));
  return before.join('') + text.slice(inOrder.at(-1)?.end);
}

export function readImap(wrapped: Wrapped): ReaderResult | Promise<ReaderResult> {
  if (!/\* \d+ (?:UID)?FETCH \(/i.test(wrapped.head)) return null;
  const { text } = wrapped;
  const replies = findReplies(text);
  const [literals] = replies;
  if (!literals) return null;
  if (replies.length > 1)
    return splitAfter(
      text,
      replies.flatMap((reply) => reply.slice(-1)),
    );

  const used = messageLiterals(literals);
  const content = used.map(({ start, end }) => text.slice(start, end)).join('');
  // The text is double-spaced, which the paste readers undo first.
  if (startsWithEmptyLine(content)) return null;
  if (used.some(({ endedBy }) => endedBy === 'cut'))
    throw new Refused('damaged-container', 'This IMAP reply was cut short: it ends before the length that it states.');
  const leftOut = textOutside(text, used);
  const unwrapped = {
    bytes: octetsToBytes(content),
    notices: [containerNotice('an IMAP FETCH reply', { leftOut })],
    leftOut,
    syntax: SESSION,
    omissions: omittedEnvelope(leftOut),
    endGuessed: used.some(({ endedBy }) => endedBy !== 'length'),
  };
  const isPartialFetch = used.some(({ item }) => item.endsWith('<0>'));
  return isPartialFetch ? headerUnlessWhole(unwrapped, content) : unwrapped;
}
