import type { Octets } from '../../base/octets.ts';

/** Where `length` octets end if each line ending counts as `endingLength`. Infinity if the text is shorter. */
function endCounting(text: Octets, start: number, length: number, endingLength: number): number {
  let at = start;
  let left = length;
  while (left > 0 && at < text.length) {
    const isCrlf = text[at] === '\r' && text[at + 1] === '\n';
    left -= isCrlf || text[at] === '\n' ? endingLength : 1;
    at += isCrlf ? 2 : 1;
  }
  return left > 0 ? Number.POSITIVE_INFINITY : at;
}

/**
 * Where content that was said to be `length` octets long may end. A paste may have changed its line endings since they
 * were counted, so they are also counted as CRLF and as LF. The caller checks what follows each place.
 */
export const countedEnds = (text: Octets, start: number, length: number): number[] =>
  [start + length, endCounting(text, start, length, 2), endCounting(text, start, length, 1)].filter(
    (end) => end <= text.length,
  );
