import { CRLF_BYTES, type Octets } from '../base/octets.ts';
import { endsInCrlf, indexLines, joinLines, type Lines, lineAt, sliceLines } from './lines.ts';

/** Lines `from` up to `to`, counted from 0, of the received body or of a recipe's literals. */
export interface Segment {
  lines: Lines;
  from: number;
  to: number;
}

/** A body as a list of ranges, so that a revision costs no copy. */
export interface Body {
  segments: Segment[];
  /** The number of lines before each segment. */
  offsets: number[];
  lineCount: number;
  byteCount: number;
}

export function segmentsToBody(parts: readonly Segment[]): Body {
  const body: Body = { segments: [], offsets: [], lineCount: 0, byteCount: 0 };
  for (const { lines, from, to } of parts) {
    if (to === from) continue;
    const last = body.segments.at(-1);
    if (last?.lines === lines && last.to === from) last.to = to;
    else {
      body.segments.push({ lines, from, to });
      body.offsets.push(body.lineCount);
    }
    body.lineCount += to - from;
    body.byteCount += (lines.starts[to] ?? 0) - (lines.starts[from] ?? 0);
  }
  return body;
}

const whole = (lines: Lines): Segment => ({ lines, from: 0, to: lines.count });

export const linesToBody = (lines: Lines): Body => segmentsToBody([whole(lines)]);
export const bytesToBody = (bytes: Uint8Array): Body => linesToBody(indexLines(bytes));
export const literalSegment = (lines: readonly Octets[]): Segment => whole(indexLines(joinLines(lines)));

/** The index of the last offset that is not above `position`. */
export function indexAtOrBelow(offsets: ArrayLike<number>, position: number): number {
  let low = 0;
  let high = offsets.length - 1;
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if ((offsets[middle] ?? 0) <= position) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** Lines `from` up to `to`, counted from 0. */
export function sliceBody({ segments, offsets }: Body, from: number, to: number): Segment[] {
  const slice: Segment[] = [];
  for (let index = indexAtOrBelow(offsets, from); ; index++) {
    const segment = segments[index];
    const offset = offsets[index] ?? to;
    if (!segment || offset >= to) return slice;
    slice.push({
      lines: segment.lines,
      from: segment.from + Math.max(0, from - offset),
      to: Math.min(segment.to, segment.from + to - offset),
    });
  }
}

/** One line, counted from 0, without its CRLF. */
export function bodyLine(body: Body, index: number): Uint8Array {
  const [segment] = sliceBody(body, index, index + 1);
  return segment ? lineAt(segment.lines, segment.from) : new Uint8Array();
}

/** The octets of a body, in pieces. A line that lacks its CRLF gets one unless it is the last. */
export function bodyToChunks({ segments }: Body): Uint8Array[] {
  return segments.flatMap(({ lines, from, to }, index) => {
    const chunk = sliceLines(lines, from, to);
    return endsInCrlf(chunk) || index === segments.length - 1 ? [chunk] : [chunk, CRLF_BYTES];
  });
}
