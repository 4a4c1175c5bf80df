// Something before every line: a reply's "> ", an indent, line numbers or a log's prefix.
import { type Octets, octetsToText } from '../../base/octets.ts';
import { quoted } from '../../base/words.ts';
import { joinLines } from '../../mail/lines.ts';
import { info } from '../../mail/notice.ts';
import { findLandmark, findPrefixedLandmark } from '../landmarks.ts';
import { prefixPattern } from '../line-prefix.ts';
import { countLeftOut, type Unwrapped, type Wrapped } from '../reader.ts';

/** A line inside the message that lacks the margin is kept whole, so that text put there fails the hash. */
function withoutMargin(lines: readonly Octets[], margin: Octets, pattern: RegExp): Unwrapped {
  // What follows the last such line is the reply. Empty lines may be the message's own.
  const last = lines.findLastIndex((line) => line !== '' && pattern.test(line));
  const hasReply = lines.some((line, index) => index > last && line !== '');
  const end = hasReply ? last + 1 : lines.length;
  const reply = lines.slice(end).join('\n');
  const shown = octetsToText(margin);
  const what = shown.trim() ? quoted(shown) : 'indent';
  return {
    bytes: joinLines(lines.slice(0, end).map((line) => line.replace(pattern, ''))),
    notices: [info('quoted', `The ${what} before each line was removed.${countLeftOut(reply, 'after them')}`)],
    leftOut: `${margin}\n${reply}`,
    endGuessed: hasReply,
  };
}

export function readQuotation({ lines }: Wrapped): Unwrapped | null {
  // With no header in sight, the quotation may hold a container.
  const margin =
    findLandmark(lines)?.margin ?? /^(?:> ?){1,40}/.exec(lines.find((line) => line.startsWith('>')) ?? '')?.[0];
  if (!margin) return null;
  // Editors drop the space after ">" on empty lines, and some put none before a quoted ">".
  const bare = margin.replace(/[ \t]{1,40}$/, '');
  return withoutMargin(lines, margin, new RegExp(bare ? `^(?:${margin}|${bare})` : `^${margin}`));
}

export function readLinePrefix({ lines }: Wrapped): Unwrapped | null {
  const landmark = findLandmark(lines) ? null : findPrefixedLandmark(lines);
  if (!landmark?.margin) return null;
  const pattern = prefixPattern(landmark.margin);
  const following = lines.slice(landmark.index + 1, landmark.index + 4);
  return following.length && following.every((line) => pattern.test(line))
    ? withoutMargin(lines, landmark.margin, pattern)
    : null;
}
