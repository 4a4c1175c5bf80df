// Apple Mail's format: the message's length on a line of its own, the message, and a property list.

import { startsField } from '../../mail/message.ts';
import { warning } from '../../mail/notice.ts';
import { startsLikeMail } from '../is-mail.ts';
import { omittedMarkup } from '../left-out/markup.ts';
import { containerNotice, type Unwrapped, type Wrapped } from '../reader.ts';
import { Refused } from '../refusal.ts';
import { countedEnds } from './counted.ts';

const PROPERTY_LIST = /^\s{0,4}(?:<\?xml|<plist)/;
const PARTIAL = warning(
  'lost-bytes',
  'Apple Mail keeps this message’s attachments in other files, so its body is not the one that arrived. Save it as “Raw Message Source”.',
);

export function readEmlx(wrapped: Wrapped): Unwrapped | null {
  const [firstLine, length] = /^ *(\d{1,10}) *\r*\n/.exec(wrapped.head) ?? [];
  if (!firstLine || !startsField(wrapped.head.slice(firstLine.length))) return null;
  const { text, bytes } = wrapped;
  const start = firstLine.length;
  // The furthest end that fits, since the body may hold XML too.
  const counted = countedEnds(text, start, Number(length))
    .sort((a, b) => b - a)
    .find((end) => end === text.length || PROPERTY_LIST.test(text.slice(end, end + 20)));
  const end = counted ?? (/<\/plist>\s*$/.test(text.slice(-40)) ? text.lastIndexOf('<?xml') : -1);
  // A paste may lack the last line ending, and that is no cut.
  if (end < start && !countedEnds(text, start, Number(length) - 2).length && startsLikeMail(bytes.subarray(start)))
    throw new Refused('damaged-container', 'This .emlx file was cut short: it ends before the length that it states.');
  if (end < start) return null;
  const isPartial = /\nX-Apple-Content-Length:/i.test(text);
  return {
    bytes: bytes.subarray(start, end),
    notices: [containerNotice('an Apple Mail .emlx file'), ...(isPartial ? [PARTIAL] : [])],
    omissions: omittedMarkup(text.slice(end)),
    endGuessed: counted === undefined,
  };
}
