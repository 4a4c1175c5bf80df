import type { Octets } from '../../base/octets.ts';
import { joinLines } from '../../mail/lines.ts';
import { info } from '../../mail/notice.ts';
import { findLandmark } from '../landmarks.ts';
import { countLeftOut, type Unwrapped, type Wrapped } from '../reader.ts';

/** Chat programs put the backticks on the first line of the text itself. */
function withFenceOnOwnLine(lines: readonly Octets[]): readonly Octets[] {
  const open = lines.findIndex((line) => line.includes('```'));
  if (!/^```[\w-]+: /.test(lines[open] ?? '')) return lines;
  return lines.flatMap((line, index) => (index === open ? ['```', line.slice(3)] : line));
}

function between(lines: readonly Octets[], marker: Octets, open: number, close: number): Unwrapped {
  const inside = lines.slice(open + 1, close < 0 ? undefined : close);
  // A language's name may follow the marker. Anything longer is text like any other.
  const afterMarker = (lines[open] ?? '').slice(marker.length).replace(/^[\w-]*$/, '');
  const closesOnLastLine = close < 0 && inside.at(-1)?.endsWith(marker);
  if (closesOnLastLine) inside.push(inside.pop()?.slice(0, -marker.length) ?? '');
  const leftOut = [...lines.slice(0, open), afterMarker, ...(close < 0 ? [] : lines.slice(close + 1))].join('\n');
  return {
    bytes: joinLines(inside),
    notices: [info('quoted', `The code fence around the message was removed.${countLeftOut(leftOut, 'outside it')}`)],
    leftOut,
    endGuessed: close < 0 && !closesOnLastLine,
  };
}

export function readCodeFence(wrapped: Wrapped): Unwrapped | null {
  if (!/```|~~~/.test(wrapped.head)) return null;
  const lines = withFenceOnOwnLine(wrapped.lines);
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
  const otherReadings = first === last ? [] : [() => between(lines, marker, open, last)];
  return { ...between(lines, marker, open, first), otherReadings };
}

/** With the backticks on its first line, the text is also mail as it stands. So nothing but the fence may be left out. */
export function readFenceOnFirstField(wrapped: Wrapped): Unwrapped | null {
  const found = wrapped.head.startsWith('```') ? readCodeFence(wrapped) : null;
  return found?.leftOut?.trim() ? null : found;
}
