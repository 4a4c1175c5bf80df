// A log or transcript of SMTP in which the message follows DATA.

import { type Octets, octetsToBytes, type Span } from '../../base/octets.ts';
import { doubtIfCut } from '../cut-copy.ts';
import { omittedInside } from '../left-out/lines.ts';
import { SESSION } from '../left-out/syntax.ts';
import { type ReaderResult, refuseTooManyMessages, type Unwrapped, type Wrapped } from '../reader.ts';
import { linesWithEndings } from '../text-lines.ts';
import { withoutDotStuffing } from './dot-stuffing.ts';
import { unescapeLiteral } from './escapes.ts';
import { repairPhpMailerLog } from './phpmailer-log.ts';
import { envelopeIn, isAboutSession, transcriptNotice } from './smtp-commands.ts';
import { DATA, findTransactions, lastDotIn, readTransaction, type Transaction } from './smtp-transaction.ts';

const MOST_LINES_BESIDE = 1000;

/** Right above or below the message's lines, all but the session's own may have been meant as the message's too. */
function droppedLines(skipped: readonly Octets[], inside: Span): Octets[] {
  const beside = [...skipped.slice(0, inside.start), ...skipped.slice(inside.end, inside.end + MOST_LINES_BESIDE)];
  return skipped.slice(inside.start, inside.end).concat(beside.filter((line) => !isAboutSession(line)));
}

/** All but the octets of the message. */
function surroundings(
  lines: readonly Octets[],
  { data, end, skipped, inside, hasDot }: Transaction,
): Omit<Unwrapped, 'bytes'> {
  // A client may send DATA before the replies to its recipients have come.
  const commands = [...lines.slice(0, data + 1), ...skipped];
  const envelope = envelopeIn(commands);
  const leftOut = [...commands, ...lines.slice(end)].join('');
  return {
    notices: [transcriptNotice(envelope, leftOut)],
    envelope,
    leftOut,
    syntax: SESSION,
    omissions: omittedInside(droppedLines(skipped, inside)),
    endGuessed: !hasDot,
    doubt: doubtIfCut(!hasDot),
  };
}

/** Gives each transaction the lines above it, and the last one those below it too. */
function oneLogEach(lines: readonly Octets[], transactions: readonly Transaction[]): Unwrapped[] {
  refuseTooManyMessages(transactions.length);
  return transactions.map(({ end }, index) => {
    const isLast = index === transactions.length - 1;
    const piece = lines.slice(transactions[index - 1]?.end ?? 0, isLast ? undefined : end);
    return { bytes: octetsToBytes(piece.join('')), notices: [] };
  });
}

export function readSmtpLog(wrapped: Wrapped): ReaderResult {
  if (!DATA.test(wrapped.head)) return null;
  const lines = linesWithEndings(wrapped.text);
  const transactions = findTransactions(lines);
  const [first] = transactions;
  if (!first) return null;
  if (transactions.length > 1) return oneLogEach(lines, transactions);

  // In a log of the lines from before their dots were doubled, a lone dot may be the message's own.
  const lastDot = lastDotIn(lines, first.form);
  const upToLastDot = () => {
    const longer = readTransaction(lines, first.data, first.form, lastDot);
    return { ...surroundings(lines, longer), bytes: octetsToBytes(longer.content) };
  };
  const otherReadings = lastDot >= first.end ? [upToLastDot] : [];
  const around = surroundings(lines, first);
  const { content, doubt = around.doubt } = repairPhpMailerLog(lines[first.data] ?? '', first.content);
  const asLogged = withoutDotStuffing(content, { ...around, doubt, otherReadings });
  if (first.form.shownEnding !== '\\r\\n') return asLogged;
  // A log that escapes line endings mostly escapes tabs and backslashes too.
  return withoutDotStuffing(unescapeLiteral(content), { ...around, otherReadings: [() => asLogged] });
}
