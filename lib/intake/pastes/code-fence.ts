import { type Octets, octetsToBytes } from '../../base/octets.ts';
import { info } from '../../mail/notice.ts';
import { findLandmark } from '../landmarks.ts';
import { countLeftOut, type Unwrapped, type Wrapped } from '../reader.ts';
import { lineOffset } from '../text-lines.ts';

/** Chat programs put the backticks on the first line of the text itself. */
function withFenceOnOwnLine(wrapped: Wrapped): Pick<Wrapped, 'text' | 'lines'> {
  const open = wrapped.lines.findIndex((line) => line.includes('```'));
  if (!/^```[\w-]+: /.test(wrapped.lines[open] ?? '')) return wrapped;
  const lines = wrapped.lines.toSpliced(open, 1, '```', wrapped.lines[open]?.slice(3) ?? '');
  return { text: wrapped.text.replace('```', '```\n'), lines };
}

function between(
  { text, lines }: Pick<Wrapped, 'text' | 'lines'>,
  marker: Octets,
  open: number,
  close: number,
): Unwrapped {
  let inside = text.slice(lineOffset(text, open + 1), close < 0 ? undefined : lineOffset(text, close));
  // A language's name may follow the marker. Anything longer is text like any other.
  const afterMarker = (lines[open] ?? '').slice(marker.length).replace(/^[\w-]*$/, '');
  const closesOnLastLine = close < 0 && inside !== '' && lines.at(-1)?.endsWith(marker);
  if (closesOnLastLine) inside = inside.slice(0, inside.lastIndexOf(marker));
  // Below text that has CRLF, a last LF is the fence's own.
  if (inside.includes('\r\n')) inside = inside.replace(/(?<!\r)\n$/, '');
  const leftOut = [...lines.slice(0, open), afterMarker, ...(close < 0 ? [] : lines.slice(close + 1))].join('\n');
  return {
    bytes: octetsToBytes(inside),
    notices: [info('quoted', `The code fence around the message was removed.${countLeftOut(leftOut, 'outside it')}`)],
    leftOut,
    endGuessed: close < 0 && !closesOnLastLine,
  };
}

export function readCodeFence(wrapped: Wrapped): Unwrapped | null {
  if (!/```|~~~/.test(wrapped.head)) return null;
  const fenced = withFenceOnOwnLine(wrapped);
  const { lines } = fenced;
  const isFence = (line: Octets) => /^ {0,3}(?:```|~~~)/.test(line);
  const landmark = findLandmark(lines);
  // Without a header in sight, the fence may hold a container.
  const open = landmark ? lines.slice(0, landmark.index).findLastIndex(isFence) : lines.findIndex(isFence);
  // With its indent: a space that stands before the closing backticks alone is the message's.
  const marker = /^ *(?:`+|~+)/.exec(lines[open] ?? '')?.[0];
  if (!marker) return null;
  const closes = (line: Octets, index: number) => index > open && line.startsWith(marker) && !/[^`~ ]/.test(line);
  const [first, last] = [lines.findIndex(closes), lines.findLastIndex(closes)];
  // The message's own body may hold a fence.
  const otherReadings = first === last ? [] : [() => between(fenced, marker, open, last)];
  return { ...between(fenced, marker, open, first), otherReadings };
}

/** With the backticks on its first line, the text is also mail as it stands. So nothing but the fence may be left out. */
export function readFenceOnFirstField(wrapped: Wrapped): Unwrapped | null {
  const found = wrapped.head.startsWith('```') ? readCodeFence(wrapped) : null;
  return found?.leftOut?.trim() ? null : found;
}
