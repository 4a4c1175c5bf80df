// One function for each thing that people wrap a message in. Each returns null where it does not apply.
import { type Octets, octetsToText } from '../../base/octets.ts';
import { trim } from '../../base/whitespace.ts';
import { count, quoted } from '../../base/words.ts';
import type { Envelope } from '../envelope.ts';
import { startsField } from '../message.ts';
import type { Notice } from '../notice.ts';
import {
  findLandmark,
  headerStart,
  isCaption,
  isFold,
  isHeaderLine,
  isMboxSeparator,
  wrappedLandmark,
} from './landmarks.ts';

export interface Unwrapped {
  lines: Octets[];
  notice: Notice;
  envelope?: Envelope;
}

/** A fence ends at its first closing line, unless the message's own body has one. */
export type FenceEnd = 'first' | 'last';

type Unwrapper = (lines: Octets[], fenceEnd: FenceEnd) => Unwrapped | null;

const linesAbove = (lines: readonly Octets[]): Octets[] => lines.slice(0, wrappedLandmark(lines)?.index ?? 0);

const leftOut = (lines: readonly Octets[], where: string): string => {
  const written = lines.filter((line) => trim(line)).length;
  return written ? ` Left out: ${count(written, 'line')} ${where}.` : '';
};

/** Chat programs put the backticks on the first and last lines of the text itself. */
function withFenceOnOwnLines(lines: Octets[]): Octets[] {
  const open =
    startsField(lines[0] ?? '') && !isCaption(lines[0] ?? '') ? -1 : lines.findIndex((line) => line.includes('```'));
  if (!/^```[\w-]+: /.test(lines[open] ?? '')) return lines;
  return lines.flatMap((line, index) => (index === open ? ['```', line.slice(3)] : line));
}

const codeFence: Unwrapper = (given, fenceEnd) => {
  const lines = withFenceOnOwnLines(given);
  const open = linesAbove(lines).findLastIndex((line) => /^ {0,3}(?:```|~~~)/.test(line));
  // With its indent: a space that stands before the closing backticks alone is the message's.
  const marker = /^ *(?:`+|~+)/.exec(lines[open] ?? '')?.[0];
  if (!marker) return null;
  const closes = (line: Octets, index: number) => index > open && line.startsWith(marker) && !/[^`~ ]/.test(line);
  const close = fenceEnd === 'first' ? lines.findIndex(closes) : lines.findLastIndex(closes);
  const inside = lines.slice(open + 1, close < 0 ? undefined : close);
  if (close < 0 && inside.at(-1)?.endsWith(marker)) inside.push(inside.pop()?.slice(0, -marker.length) ?? '');
  const outside = leftOut([...lines.slice(0, open), ...(close < 0 ? [] : lines.slice(close + 1))], 'outside it');
  return {
    lines: inside,
    notice: { code: 'quoted', level: 'info', message: `The code fence around the message was removed.${outside}` },
  };
};

const innerMark: Unwrapper = (lines) => {
  const MARK = '\xef\xbb\xbf';
  if (!lines[0]?.startsWith(MARK)) return null;
  return {
    lines: lines.with(0, lines[0].slice(MARK.length)),
    notice: { code: 'byte-order-mark', level: 'info', message: 'A UTF-8 byte-order mark was removed.' },
  };
};

const margin: Unwrapper = (lines) => {
  const prefix = wrappedLandmark(lines)?.margin;
  if (!prefix) return null;
  // Editors drop the space after ">" on empty lines.
  const bare = prefix.replace(/[ \t]{1,40}$/, '');
  const unquote = (line: Octets) =>
    line.slice(line.startsWith(prefix) ? prefix.length : line.startsWith(bare) ? bare.length : 0);
  // What follows a quotation is the reply. Empty lines may be the message's own.
  const last = lines.findLastIndex((line) => line.startsWith(bare || prefix));
  const reply = lines.findIndex((line, index) => index > last && line !== '');
  const end = reply < 0 ? lines.length : last + 1;
  const what = trim(octetsToText(prefix).replaceAll('\u00a0', ' ')) ? quoted(octetsToText(prefix)) : 'indent';
  return {
    lines: lines.slice(0, end).map(unquote),
    notice: {
      code: 'quoted',
      level: 'info',
      message: `The ${what} before each line was removed.${leftOut(lines.slice(end), 'after them')}`,
    },
  };
};

const doubleSpacing: Unwrapper = (lines) => {
  const index = findLandmark(lines)?.index ?? -1;
  if (index < 0 || isHeaderLine(lines[index - 1])) return null;
  let start = index;
  while (start >= 2 && lines[start - 1] === '' && lines[start - 2] !== undefined) start -= 2;
  const spaced = lines.slice(start);
  const secondField = isHeaderLine(lines[index + 2]) || (index > start && isHeaderLine(lines[index - 2]));
  if (!secondField || spaced.some((line, at) => at % 2 === 1 && line !== '')) return null;
  if (start > 0 && !wrappedLandmark(lines)) return null;
  return {
    lines: [...lines.slice(0, start), ...spaced.filter((_, at) => at % 2 === 0)],
    notice: { code: 'double-spaced', level: 'info', message: 'The empty line after every line was removed.' },
  };
};

function transcriptEnvelope(commands: readonly Octets[]): Envelope {
  const accepted = commands.filter((_, index) => !/^(?:S: |<[-<~*]* +)?[45]\d\d\b/.test(commands[index + 1] ?? ''));
  const paths = (command: RegExp) =>
    accepted.flatMap((line) => command.exec(line)?.slice(1, 2) ?? []).map(octetsToText);
  return { mailFrom: paths(/^MAIL FROM: ?(<[^>]*>|[^ ]+)/i).at(-1), rcptTo: paths(/^RCPT TO: ?(<[^>]*>|[^ ]+)/i) };
}

const smtpTranscript: Unwrapper = (lines) => {
  const data = linesAbove(lines).findLastIndex((line) => /^DATA *$/i.test(line));
  if (data < 0) return null;
  const start = /^(?:S: |<[-<~]* +)?354\b/.test(lines[data + 1] ?? '') ? data + 2 : data + 1;
  const dot = lines.indexOf('.', start);
  const commands = lines.slice(0, data);
  const envelope = transcriptEnvelope(
    commands.slice(
      Math.max(
        0,
        commands.findLastIndex((line) => /^MAIL FROM:/i.test(line)),
      ),
    ),
  );
  const used =
    envelope.mailFrom === undefined && !envelope.rcptTo?.length
      ? ''
      : ' Its MAIL FROM and RCPT TO are the envelope, unless you set one.';
  return {
    lines: lines.slice(start, dot < 0 ? undefined : dot).map((line) => line.replace(/^\.(?=\.)/, '')),
    envelope,
    notice: {
      code: 'smtp-transcript',
      level: 'info',
      message: `The message was taken from an SMTP transcript, and its dot-stuffing undone.${used}${leftOut([...commands, ...(dot < 0 ? [] : lines.slice(dot + 1))], 'around it')}`,
    },
  };
};

const noBreakFolds: Unwrapper = (lines) => {
  const blank = lines.indexOf('');
  const isPasted = (line: Octets, index: number) => (blank < 0 || index < blank) && /^[ \t]{0,40}\xc2?\xa0/.test(line);
  // After a real space, a no-break one may be the author's, but never in a DKIM2 field.
  let inOwnField = false;
  const isSurelyPasted = (line: Octets, index: number) => {
    if (!isFold(line)) inOwnField = /^(?:dkim2-signature|message-instance)/i.test(line);
    return isPasted(line, index) && (inOwnField || !/^[ \t]/.test(line));
  };
  if (!startsField(lines[0] ?? '') || !lines.some(isSurelyPasted)) return null;
  const respace = (line: Octets) =>
    line.replace(/^(?:[ \t]|\xc2?\xa0){1,200}/, (run) => run.replace(/\xc2?\xa0/g, ' '));
  return {
    lines: lines.map((line, index) => (isPasted(line, index) ? respace(line) : line)),
    notice: {
      code: 'no-break-spaces',
      level: 'info',
      message: 'Folds that began with a no-break space, as web pages have them, were given a plain space.',
    },
  };
};

const SUMMARY_ROW = /^(?:from|to|cc|subject|date|spf|dkim|dmarc):\t/i;

const leadingText: Unwrapper = (lines) => {
  const index = wrappedLandmark(lines)?.index ?? 0;
  let start = headerStart(lines, index);
  const isTable = start > 0 && lines[start - 1] !== '';
  const isAbove = (line: Octets) => isFold(line) || isCaption(line) || (isTable && SUMMARY_ROW.test(line));
  while (start < index && isAbove(lines[start] ?? '')) start++;
  if (isMboxSeparator(lines[start - 1])) start--;
  if (start === 0) return null;
  const first = lines.slice(0, start).find((line) => trim(line));
  const what = first ? `, starting with ${quoted(octetsToText(first.slice(0, 200)))}` : ', all empty';
  return {
    lines: lines.slice(start),
    notice: {
      code: 'leading-text',
      level: 'info',
      message: `Left out: ${count(start, 'line')} above the first header field${what}.`,
    },
  };
};

/** Outermost wrappers first. */
const UNWRAPPERS = [codeFence, innerMark, margin, doubleSpacing, smtpTranscript, leadingText, noBreakFolds];

export function unwrapOnce(lines: Octets[], fenceEnd: FenceEnd): Unwrapped | null {
  for (const unwrap of UNWRAPPERS) {
    const unwrapped = unwrap(lines, fenceEnd);
    if (unwrapped) return unwrapped;
  }
  return null;
}
