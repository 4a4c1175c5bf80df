// A log or transcript of SMTP: DATA, the message and a line with one dot, with any prefix before each line.
import { type Octets, octetsToBytes } from '../../base/octets.ts';
import { startsField } from '../../mail/message.ts';
import { info } from '../../mail/notice.ts';
import { findPrefixedLandmark, isMboxSeparator, mayOpenAt } from '../landmarks.ts';
import { prefixPattern } from '../line-prefix.ts';
import { countLeftOut, ENVELOPE_USED, type ReaderResult, type Unwrapped, type Wrapped } from '../reader.ts';
import { withoutDotStuffing } from './dot-stuffing.ts';
import { envelopeIn, isOnlySmtp, replyCode } from './smtp-commands.ts';

// Some logs write out each line ending.
const SHOWN_ENDING = String.raw`\\r\\n|<CR><LF>|<CRLF>|\[EOL\]|\^M`;
const DATA = new RegExp(String.raw`^(|.{0,200}[^\w\r\n])DATA *(${SHOWN_ENDING})?\r*$`, 'im');
// The lines between DATA and the header: the server's reply, and whatever the program says of itself.
const MOST_LINES_BEFORE_HEADER = 6;

interface Transaction {
  content: Octets;
  /** The lines after DATA that are not the message's. */
  skipped: Octets[];
  /** The index of the line after its last. */
  end: number;
  hasDot: boolean;
}

function collect(lines: readonly Octets[], from: number, prefix: RegExp, ending: Octets): Transaction | null {
  const content: Octets[] = [];
  const skipped: Octets[] = [];
  for (let index = from; index < lines.length; index++) {
    const whole = lines[index] ?? '';
    const line = prefix.test(whole)
      ? whole.replace(prefix, '').replace(`${ending}\n`, '\n').replace(`${ending}\r\n`, '\r\n')
      : null;
    const opensHeader =
      line !== null && !/^(?:S: )?354\b/.test(line) && (startsField(line) || isMboxSeparator(line.trimEnd()));
    if (line === null || (!content.length && !opensHeader)) {
      if (!content.length && (skipped.length >= MOST_LINES_BEFORE_HEADER || !whole.trim())) return null;
      skipped.push(whole);
    } else if (line.replace(/\r*\n$/, '') === '.' || line === `.${ending}`) {
      return { content: content.join(''), skipped, end: index + 1, hasDot: true };
    } else content.push(line);
  }
  return content.length ? { content: content.join(''), skipped, end: lines.length, hasDot: false } : null;
}

/** The message's lines mostly have the prefix of DATA, but some logs give them none, or one of their own. */
function transactionAfter(lines: readonly Octets[], data: number): Transaction | null {
  const [, ofData = '', ending = ''] = DATA.exec(lines[data] ?? '') ?? [];
  // Quoting is taken off by the paste readers first.
  if (/^[>\s]+$/.test(ofData)) return null;
  const next = lines.slice(data + 1, data + 1 + MOST_LINES_BEFORE_HEADER);
  const hasBareHeader = next.some(
    (line) => /^[A-Za-z][\w-]{3,}:/.test(line) && !replyCode(line) && !prefixPattern(ofData).test(line),
  );
  const samples = [ofData, hasBareHeader ? '' : findPrefixedLandmark(next)?.margin].filter(
    (sample) => sample !== undefined,
  );
  const patterns = samples.flatMap((sample) => [prefixPattern(sample, true), prefixPattern(sample)]);
  let withoutDot: Transaction | null = null;
  for (const pattern of patterns) {
    const found = collect(lines, data + 1, pattern, ending);
    if (found?.hasDot) return found;
    if (found && found.content.length > (withoutDot?.content.length ?? 0)) withoutDot = found;
  }
  return withoutDot;
}

function findTransactions(lines: readonly Octets[]): (Transaction & { data: number })[] {
  const found = [];
  for (let data = 0; data < lines.length; data++) {
    const transaction = DATA.test(lines[data] ?? '') && transactionAfter(lines, data);
    if (!transaction) continue;
    if (!found.length && !mayOpenAt(lines.slice(0, data).join(''), Number.POSITIVE_INFINITY)) break;
    // In prose, a line may happen to end in "data".
    const isSmtp =
      /^DATA/.test(lines[data] ?? '') ||
      transaction.hasDot ||
      lines.slice(Math.max(0, data - 8), data).some((line) => /RCPT TO:/i.test(line));
    if (!isSmtp) break;
    found.push({ ...transaction, data });
    data = transaction.end - 1;
  }
  return found;
}

export function readSmtpLog(wrapped: Wrapped): ReaderResult {
  if (!DATA.test(wrapped.head)) return null;
  const lines = wrapped.text.split(/(?<=\n)/);
  const transactions = findTransactions(lines);
  const [first] = transactions;
  if (!first) return null;
  if (transactions.length > 1) {
    return transactions.map(({ end }, index) => {
      const piece = lines.slice(transactions[index - 1]?.end ?? 0, index === transactions.length - 1 ? undefined : end);
      return { bytes: octetsToBytes(piece.join('')), notices: [] };
    });
  }

  // A client may send DATA before the replies to its recipients have come.
  const envelope = envelopeIn([...lines.slice(0, first.data), ...first.skipped]);
  const leftOut = [...lines.slice(0, first.data), ...first.skipped, ...lines.slice(first.end)].join('');
  const used = envelope ? ENVELOPE_USED : '';
  const message = `The message was taken from an SMTP transcript.${used}${countLeftOut(leftOut, 'around it')}`;
  return withoutDotStuffing(first.content, {
    notices: [info('smtp-transcript', message)],
    envelope,
    leftOut,
    endGuessed: !first.hasDot,
  });
}

/**
 * Lines such as "S: 250 ok" have the form of header fields, so such a transcript can pass for mail as it stands.
 * It is read as a transcript only if nothing but SMTP would be left out.
 */
export function readTranscriptThatLooksLikeMail(wrapped: Wrapped): Unwrapped | null {
  if (!/^[CS]: /.test(wrapped.head)) return null;
  const found = readSmtpLog(wrapped);
  return found && !Array.isArray(found) && !found.endGuessed && isOnlySmtp(found.leftOut ?? '') ? found : null;
}
