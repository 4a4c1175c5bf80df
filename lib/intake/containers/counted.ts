import type { Octets } from '../../base/octets.ts';

/**
 * Where content that was said to be `length` octets long may end. A paste may have changed its line endings since they
 * were counted, so they are also counted as CRLF and as LF. The caller checks what follows each place.
 */
export function countedEnds(text: Octets, start: number, length: number): number[] {
  const endCounting = (endingLength: number): number => {
    let [at, left] = [start, length];
    while (left > 0 && at < text.length) {
      const ending = text[at] === '\n' || text.startsWith('\r\n', at);
      left -= ending ? endingLength : 1;
      at += ending && text[at] === '\r' ? 2 : 1;
    }
    return left === 0 ? at : Number.POSITIVE_INFINITY;
  };
  return [start + length, endCounting(2), endCounting(1)].filter((end) => end <= text.length);
}
