// Rejoins lines that a server broke because they were too long for SMTP.
import { CRLF, type Octets } from '../../base/octets.ts';

// SMTP allows 998 octets in a line. Servers break longer ones there or a little before.
const SHORTEST_BROKEN = 980;
const LONGEST_BROKEN = 1000;

/** How servers mark the break: Sendmail with "!" and a space, Postfix with a space, others not at all. */
const BREAKS = [
  { cost: -3, before: '!', after: ' ' },
  { cost: -2.5, before: '', after: ' ' },
  { cost: -2, before: '!', after: '' },
  { cost: -2, before: '', after: '\t' },
  { cost: 0.5, before: '', after: '' },
];

/** The offsets of the CRLFs that end a line of about the greatest length. `column` is where the first line starts. */
function fullLineEnds(text: Octets, column: number): number[] {
  const ends: number[] = [];
  let start = -column;
  for (let end = text.indexOf(CRLF); end >= 0; end = text.indexOf(CRLF, start)) {
    if (end - start >= SHORTEST_BROKEN && end - start <= LONGEST_BROKEN) ends.push(end);
    start = end + CRLF.length;
  }
  return ends;
}

/** The text with its broken lines joined, in each way that fits it. */
export function joinedLines(text: Octets, column = 0): { cost: number; text: Octets }[] {
  const ends = fullLineEnds(text, column);
  return BREAKS.flatMap(({ cost, before, after }) => {
    const mark = before + CRLF + after;
    const starts = ends.map((end) => end - before.length).filter((start) => text.startsWith(mark, start));
    if (!starts.length) return [];
    const pieces = [-mark.length, ...starts].map((start, index) => text.slice(start + mark.length, starts[index]));
    return { cost, text: pieces.join('') };
  });
}
