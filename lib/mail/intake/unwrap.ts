// One function for each thing that people wrap a message in. Each returns null where it does not apply.
import { type Octets, octetsToText } from '../../base/octets.ts';
import { trim } from '../../base/whitespace.ts';
import { count, quoted } from '../../base/words.ts';
import type { Envelope } from '../envelope.ts';
import { startsField } from '../message.ts';
import { findLandmark, isFold, isHeaderLine, isMboxSeparator, opensWithHeader } from './landmarks.ts';
import type { Notice } from './notice.ts';

export interface Unwrapped {
  lines: Octets[];
  notice: Notice;
  envelope?: Envelope;
}

type Unwrapper = (lines: Octets[]) => Unwrapped | null;

/** The landmark of text that does not simply open with its header. */
const wrappedLandmark = (lines: readonly Octets[]) => (opensWithHeader(lines) ? null : findLandmark(lines));

const leftOut = (lines: readonly Octets[], where: string): string => {
  const written = lines.filter((line) => trim(line)).length;
  return written ? ` Left out: ${count(written, 'line')} ${where}.` : '';
};

const codeFence: Unwrapper = (lines) => {
  const open = lines
    .slice(0, wrappedLandmark(lines)?.index ?? 0)
    .findLastIndex((line) => /^ {0,3}(?:```|~~~)/.test(line));
  const marker = /`+|~+/.exec(lines[open] ?? '')?.[0];
  if (!marker) return null;
  const close = lines.findLastIndex((line, index) => index > open && trim(line) === marker);
  const end = close < 0 ? lines.length : close;
  const outside = leftOut([...lines.slice(0, open), ...lines.slice(end + 1)], 'outside it');
  return {
    lines: lines.slice(open + 1, end),
    notice: { code: 'quoted', message: `The code fence around the message was removed.${outside}` },
  };
};

const margin: Unwrapper = (lines) => {
  const prefix = wrappedLandmark(lines)?.margin;
  if (!prefix) return null;
  // Editors drop the space after ">" on empty lines.
  const bare = prefix.replace(/[ \t]{1,40}$/, '');
  const unquote = (line: Octets) =>
    line.slice(line.startsWith(prefix) ? prefix.length : line.startsWith(bare) ? bare.length : 0);
  const what = trim(octetsToText(prefix).replaceAll('\u00a0', ' ')) ? quoted(octetsToText(prefix)) : 'indent';
  return {
    lines: lines.map(unquote),
    notice: { code: 'quoted', message: `The ${what} before each line was removed.` },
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
  if (start > 0 && opensWithHeader(lines)) return null;
  return {
    lines: [...lines.slice(0, start), ...spaced.filter((_, at) => at % 2 === 0)],
    notice: { code: 'double-spaced', message: 'The empty line after every line was removed.' },
  };
};

function transcriptEnvelope(commands: readonly Octets[]): Envelope {
  const paths = (command: RegExp) =>
    commands.flatMap((line) => command.exec(line)?.slice(1, 2) ?? []).map(octetsToText);
  return { mailFrom: paths(/^MAIL FROM: ?(<[^>]*>|[^ ]+)/i).at(-1), rcptTo: paths(/^RCPT TO: ?(<[^>]*>|[^ ]+)/i) };
}

const smtpTranscript: Unwrapper = (lines) => {
  const data = lines.slice(0, wrappedLandmark(lines)?.index ?? 0).findLastIndex((line) => /^DATA *$/i.test(line));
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
      message: `The message was taken from an SMTP transcript, and its dot-stuffing undone.${used}`,
    },
  };
};

const noBreakFolds: Unwrapper = (lines) => {
  const blank = lines.indexOf('');
  const isPasted = (line: Octets, index: number) => (blank < 0 || index < blank) && /^[ \t]{0,40}\xc2?\xa0/.test(line);
  if (!startsField(lines[0] ?? '') || !lines.some((line, index) => isPasted(line, index) && !/^[ \t]/.test(line)))
    return null;
  const respace = (line: Octets) =>
    line.replace(/^(?:[ \t]|\xc2?\xa0){1,200}/, (run) => run.replace(/\xc2?\xa0/g, ' '));
  return {
    lines: lines.map((line, index) => (isPasted(line, index) ? respace(line) : line)),
    notice: {
      code: 'no-break-spaces',
      message: 'Folds that began with a no-break space, as web pages have them, were given a plain space.',
    },
  };
};

const leadingText: Unwrapper = (lines) => {
  let start = wrappedLandmark(lines)?.index ?? 0;
  // A stray line inside the header is damage, not a title: what stands above it stays.
  if (startsField(lines[0] ?? '') && !lines.slice(0, start).includes('')) return null;
  while (isHeaderLine(lines[start - 1])) start--;
  while (isFold(lines[start] ?? '')) start++;
  if (isMboxSeparator(lines[start - 1])) start--;
  if (start === 0) return null;
  const first = lines.slice(0, start).find((line) => trim(line));
  const what = first ? `, starting with ${quoted(octetsToText(first.slice(0, 200)))}` : ', all empty';
  return {
    lines: lines.slice(start),
    notice: { code: 'leading-text', message: `Left out: ${count(start, 'line')} above the first header field${what}.` },
  };
};

/** Outermost wrappers first. */
const UNWRAPPERS = [codeFence, margin, doubleSpacing, smtpTranscript, leadingText, noBreakFolds];

export function unwrapOnce(lines: Octets[]): Unwrapped | null {
  for (const unwrap of UNWRAPPERS) {
    const unwrapped = unwrap(lines);
    if (unwrapped) return unwrapped;
  }
  return null;
}
