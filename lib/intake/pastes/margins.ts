// Something before every line: a reply's "> ", an indent, line numbers or a log's prefix.

import { type Octets, octetsToBytes, octetsToText } from '../../base/octets.ts';
import { quoted } from '../../base/words.ts';
import { info } from '../../mail/notice.ts';
import { findLandmark, findPrefixedLandmark } from '../landmarks.ts';
import { omittedLines } from '../left-out/lines.ts';
import { SESSION } from '../left-out/syntax.ts';
import { prefixPattern } from '../line-prefix.ts';
import { countLeftOut, type Unwrapped, type Wrapped } from '../reader.ts';
import { linesWithEndings } from '../text-lines.ts';

const YAML_BLOCK = /^[ -]{0,80}[\w-]{1,80}: \|[+-]?$/;
const LACKS_MARGIN =
  'A line inside this copy lacks what stands before the others, so it may have been wrapped or added in copying. If that caused the failure, no hop is at fault. Open the .eml file instead.';

/** A line inside the message that lacks the margin is kept whole, so that text put there fails the hash. */
function withoutMargin({ lines, text }: Wrapped, margin: Octets, pattern: RegExp): Unwrapped {
  // What follows the last such line is the reply. Empty lines may be the message's own.
  const last = lines.findLastIndex((line) => line !== '' && pattern.test(line));
  const hasReply = lines.some((line, index) => index > last && line !== '');
  const end = hasReply ? last + 1 : lines.length;
  // YAML announces an indented block, and the keys above it are not header fields.
  const first = lines.findIndex((line) => line !== '' && pattern.test(line));
  const start = YAML_BLOCK.test(lines[first - 1] ?? '') ? first : 0;
  const inside = lines.slice(Math.max(first, findLandmark(lines)?.index ?? 0), end);
  const kept = linesWithEndings(text).slice(start, end);
  const reply = lines.slice(end).join('\n');
  const shown = octetsToText(margin);
  const what = shown.trim() ? quoted(shown) : 'indent';
  return {
    bytes: octetsToBytes(kept.map((line) => line.replace(pattern, '')).join('')),
    notices: [info('quoted', `The ${what} before each line was removed.${countLeftOut(reply, 'after them')}`)],
    // A header above the quotation comes off later, and the reply may be that header's body.
    leftOut: [...lines.slice(0, hasReply ? first : start), '', reply].join('\n'),
    omissions: omittedLines(margin, SESSION),
    endGuessed: hasReply,
    doubt: inside.some((line) => line !== '' && !pattern.test(line)) ? LACKS_MARGIN : undefined,
  };
}

export function readQuotation(wrapped: Wrapped): Unwrapped | null {
  const { lines } = wrapped;
  // With no header in sight, the quotation may hold a container.
  const margin =
    findLandmark(lines)?.margin ?? /^(?:> ?){1,40}/.exec(lines.find((line) => line.startsWith('>')) ?? '')?.[0];
  if (!margin) return null;
  // Editors drop the space after ">" on empty lines, and some put none before a quoted ">".
  const bare = margin.replace(/[ \t]{1,40}$/, '');
  return withoutMargin(wrapped, margin, new RegExp(bare ? `^(?:${margin}|${bare})` : `^${margin}`));
}

export function readLinePrefix(wrapped: Wrapped): Unwrapped | null {
  const { lines } = wrapped;
  const landmark = findLandmark(lines) ? null : findPrefixedLandmark(lines);
  if (!landmark?.margin) return null;
  // `nl` does not number an empty line, but pads it to the same width.
  const pattern = new RegExp(`${prefixPattern(landmark.margin).source}|^ {${landmark.margin.length}}(?=[\\r\\n]*$)`);
  const following = lines.slice(landmark.index + 1, landmark.index + 4);
  return following.length && following.every((line) => pattern.test(line))
    ? withoutMargin(wrapped, landmark.margin, pattern)
    : null;
}
