// Finds the messages in an SMTP log: DATA, the message and a line with one dot, with any prefix before each line.
import type { Octets, Span } from '../../base/octets.ts';
import { startsField } from '../../mail/message.ts';
import { findPrefixedLandmark, isMboxSeparator, mayOpenAt } from '../landmarks.ts';
import { prefixPattern } from '../line-prefix.ts';
import { replyCode } from './smtp-commands.ts';
import { WorkLimit } from './work-limit.ts';

// Some logs write out each line ending.
const SHOWN_ENDING = String.raw`\\r\\n|<CR><LF>|<CRLF>|\[EOL\]|\^M`;
export const DATA = new RegExp(String.raw`^(|.{0,200}[^\w\r\n])DATA {0,80}(${SHOWN_ENDING})?\r{0,8}$`, 'im');
const SERVER_REPLY = /^S: [2-5]\d\d\b/;
// Between DATA and the header there is a reply to each command that was sent ahead, and the program's own remarks.
const MOST_REPLIES = 1000;
const MOST_REMARKS = 6;
// What it costs to make the patterns for one DATA command, counted in lines read.
const PATTERN_COST = 100;

/** How a log writes the lines of a message. */
interface LineForm {
  prefix: RegExp;
  shownEnding: Octets;
}

export interface Transaction {
  /** The index of its DATA line. */
  data: number;
  /** The index of the line after its last. */
  end: number;
  form: LineForm;
  content: Octets;
  /** The lines after DATA that are not the message's. */
  skipped: Octets[];
  /** Where those of them that stand among the message's lines start and end. */
  inside: Span;
  hasDot: boolean;
}

/** What was sent, or null if the line is someone else's. */
function sentIn(line: Octets, { prefix, shownEnding }: LineForm): Octets | null {
  if (!prefix.test(line)) return null;
  return line.replace(prefix, '').replace(`${shownEnding}\n`, '\n').replace(`${shownEnding}\r\n`, '\r\n');
}

const isDot = (sent: Octets, { shownEnding }: LineForm): boolean =>
  /^\.(?:\r*\n)?$/.test(sent) || sent === `.${shownEnding}`;

const opensHeader = (sent: Octets | null): boolean =>
  sent !== null && !SERVER_REPLY.test(sent) && (startsField(sent) || isMboxSeparator(sent.trimEnd()));

/** The lines after DATA among which the header must start. */
function linesAfterData(lines: readonly Octets[], data: number): Octets[] {
  const next: Octets[] = [];
  for (let remarks = 0; remarks <= MOST_REMARKS && next.length < MOST_REPLIES; ) {
    const line = lines[data + 1 + next.length];
    if (!line?.trim()) break;
    if (!replyCode(line)) remarks++;
    next.push(line);
  }
  return next;
}

/** The message's lines mostly have the prefix of DATA, but some logs give them none, or one of their own. */
function likelyForms(dataLine: Octets, next: readonly Octets[]): LineForm[] {
  const [, ofData = '', shownEnding = ''] = DATA.exec(dataLine) ?? [];
  // Quoting is taken off by the paste readers first.
  if (/^[>\s]+$/.test(ofData)) return [];
  const dataPrefix = prefixPattern(ofData);
  const hasBareHeader = next.some(
    (line) => /^[A-Za-z][\w-]{3,}:/.test(line) && !replyCode(line) && !dataPrefix.test(line),
  );
  const ofHeader = hasBareHeader ? '' : findPrefixedLandmark(next)?.margin;
  return [ofData, ofHeader]
    .filter((sample) => sample !== undefined)
    .flatMap((sample) => [prefixPattern(sample, true), prefixPattern(sample)])
    .map((prefix) => ({ prefix, shownEnding }));
}

/** Reads up to the first dot that is at or after line `earliestDot`. */
export function readTransaction(lines: readonly Octets[], data: number, form: LineForm, earliestDot = 0): Transaction {
  const content: Octets[] = [];
  const skipped: Octets[] = [];
  // How many lines were skipped above the first line of the message, and above its last.
  let [aboveFirst, aboveLast] = [0, 0];
  let index = data + 1;
  let hasDot = false;
  for (; index < lines.length && !hasDot; index++) {
    const line = lines[index] ?? '';
    const sent = sentIn(line, form);
    if (sent === null || (!content.length && !opensHeader(sent))) {
      skipped.push(line);
      continue;
    }
    if (!content.length) aboveFirst = skipped.length;
    aboveLast = skipped.length;
    hasDot = index >= earliestDot && isDot(sent, form);
    if (!hasDot) content.push(sent);
  }
  const inside = { start: aboveFirst, end: aboveLast };
  return { data, end: index, form, content: content.join(''), skipped, inside, hasDot };
}

export const lastDotIn = (lines: readonly Octets[], form: LineForm): number =>
  lines.findLastIndex((line) => isDot(sentIn(line, form) ?? '', form));

/** The first reading that reaches a dot, or else the longest. */
function transactionAt(lines: readonly Octets[], data: number, work: WorkLimit): Transaction | null {
  const next = linesAfterData(lines, data);
  work.spend(PATTERN_COST + next.length);
  let longest: Transaction | null = null;
  for (const form of likelyForms(lines[data] ?? '', next)) {
    if (!next.some((line) => opensHeader(sentIn(line, form)))) continue;
    const found = readTransaction(lines, data, form);
    work.spend(found.end - data);
    if (found.hasDot) return found;
    if (found.content.length > (longest?.content.length ?? 0)) longest = found;
  }
  return longest;
}

const followsRecipient = (lines: readonly Octets[], data: number): boolean =>
  lines.slice(Math.max(0, data - 8), data).some((line) => /RCPT TO:/i.test(line));

/** In prose, a line may happen to end in "data". */
const isSurelySmtp = (lines: readonly Octets[], { data, hasDot }: Transaction): boolean =>
  hasDot || Boolean(lines[data]?.startsWith('DATA')) || followsRecipient(lines, data);

/** Below a header, even one with a prefix on each line, "DATA" is a line of that message's body. */
function isInBody(lines: readonly Octets[], data: number): boolean {
  const above = lines.slice(0, data);
  return !mayOpenAt(above.join('')) || (findPrefixedLandmark(above) !== null && !followsRecipient(lines, data));
}

export function findTransactions(lines: readonly Octets[]): Transaction[] {
  const work = new WorkLimit(lines.length, 'an SMTP log');
  const found: Transaction[] = [];
  for (let index = 0; index < lines.length; index++) {
    const transaction = DATA.test(lines[index] ?? '') && transactionAt(lines, index, work);
    if (!transaction) continue;
    if (!found.length && isInBody(lines, index)) break;
    if (!isSurelySmtp(lines, transaction)) break;
    found.push(transaction);
    index = transaction.end - 1;
  }
  return found;
}
