// An SMTP log in which the message is sent in counted chunks (RFC 3030): "BDAT 1617 LAST".

import { CRLF, type Octets, octetsToBytes, type Span } from '../../base/octets.ts';
import { startsField } from '../../mail/message.ts';
import { findPrefixedLandmark, mayOpenAt } from '../landmarks.ts';
import { omittedInside } from '../left-out/lines.ts';
import { SESSION } from '../left-out/syntax.ts';
import { prefixPattern } from '../line-prefix.ts';
import { type ReaderResult, splitAfter, type Wrapped } from '../reader.ts';
import { Refused } from '../refusal.ts';
import { linesWithEndings, refuseTooManyLines } from '../text-lines.ts';
import { envelopeIn, isAboutSession, transcriptNotice } from './smtp-commands.ts';

const COMMAND = String.raw`BDAT (?<length>\d{1,10})(?<last> LAST)?\r{0,8}\n`;
const FIRST_COMMAND = new RegExp(String.raw`^(?<prefix>|.{0,200}[^\w\r\n])${COMMAND}`, 'im');
// Any further lines are still judged, as text around the message.
const MOST_LINES_READ = 10_000;

interface Chunk extends Span {
  content: Octets;
  isLast: boolean;
}

/** Takes `length` octets from `start`, without each line's prefix, and with each line ending counted as CRLF. */
function readChunk(text: Octets, start: number, length: number, prefix: RegExp): Omit<Chunk, 'isLast'> {
  let content = '';
  let end = start;
  while (content.length < length) {
    if (end >= text.length)
      throw new Refused(
        'damaged-container',
        'This SMTP log was cut short: it ends before the length that BDAT states.',
      );
    const next = text.indexOf('\n', end) + 1 || text.length;
    const line = text.slice(end, next).replace(/\r{0,8}\n$/, '');
    const sent = line.replace(prefix, '');
    const left = length - content.length;
    // A chunk may end inside a line.
    if (left <= sent.length)
      return { start, end: end + line.length - sent.length + left, content: content + sent.slice(0, left) };
    content += sent + CRLF;
    end = next;
  }
  return { start, end, content };
}

function findChunks(text: Octets, offset: number, prefix: RegExp): Chunk[] {
  const chunks: Chunk[] = [];
  const command = new RegExp(COMMAND, 'gi');
  command.lastIndex = offset;
  for (let match = command.exec(text); match; match = command.exec(text)) {
    const chunk = readChunk(text, command.lastIndex, Number(match.groups?.length), prefix);
    chunks.push({ ...chunk, isLast: Boolean(match.groups?.last) });
    command.lastIndex = chunk.end;
  }
  return chunks;
}

export function readBdatLog(wrapped: Wrapped): ReaderResult {
  const first = FIRST_COMMAND.exec(wrapped.head);
  if (!first || !mayOpenAt(wrapped.head, first.index)) return null;
  // Below a header that has the log's prefix, it is a line of that message.
  if (findPrefixedLandmark(linesWithEndings(wrapped.head.slice(0, first.index)))) return null;
  const prefix = prefixPattern(first.groups?.prefix ?? '');
  if (!startsField(wrapped.head.slice(first.index + first[0].length).replace(prefix, ''))) return null;
  const { text } = wrapped;
  refuseTooManyLines(text);
  const chunks = findChunks(text, first.index, prefix);
  const lastChunks = chunks.filter(({ isLast }) => isLast);
  if (!chunks.at(-1)?.isLast)
    throw new Refused('damaged-container', 'This SMTP log was cut short: no BDAT command is marked LAST.');
  if (lastChunks.length > 1) return splitAfter(text, lastChunks);

  const between = chunks.map(({ start }, index) => text.slice(chunks[index - 1]?.end ?? 0, start));
  const leftOut = between.join('') + text.slice(chunks.at(-1)?.end);
  // The replies to the recipients may come after the chunks.
  const envelope = envelopeIn(linesWithEndings(leftOut));
  const betweenChunks = linesWithEndings(between.slice(1).join(''));
  const omissions = omittedInside(
    betweenChunks.slice(0, MOST_LINES_READ).filter((line) => !isAboutSession(line.replace(prefix, ''))),
  );
  const bytes = octetsToBytes(chunks.map(({ content }) => content).join(''));
  return { bytes, notices: [transcriptNotice(envelope, leftOut)], envelope, leftOut, syntax: SESSION, omissions };
}
