import { joinLines } from '../../mail/lines.ts';
import { info } from '../../mail/notice.ts';
import { findLandmark, isHeaderLine } from '../landmarks.ts';
import type { Unwrapped, Wrapped } from '../reader.ts';

/** An empty line after every line, from the header to the end. Text above the header may be spaced in any way. */
export function readDoubleSpacing({ crlfLines: lines }: Wrapped): Unwrapped | null {
  const index = findLandmark(lines)?.index ?? -1;
  if (index < 0 || isHeaderLine(lines[index - 1])) return null;
  let start = index;
  while (start >= 2 && lines[start - 1] === '') start -= 2;
  const spaced = lines.slice(start);
  const hasSecondField = isHeaderLine(lines[index + 2]) || (index > start && isHeaderLine(lines[index - 2]));
  if (!hasSecondField || spaced.some((line, at) => at % 2 === 1 && line !== '')) return null;
  return {
    bytes: joinLines([...lines.slice(0, start), ...spaced.filter((_, at) => at % 2 === 0)]),
    notices: [info('double-spaced', 'The empty line after every line was removed.')],
  };
}
