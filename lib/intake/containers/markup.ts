// A message as the text of an HTML or XML element, or escaped for one.
import { type Octets, octetsToBytes } from '../../base/octets.ts';
import { isMailAsItStands, startsLikeMail } from '../is-mail.ts';
import { mayOpenAt } from '../landmarks.ts';
import { containerNotice, type Unwrapped, type Wrapped } from '../reader.ts';
import { unescapeHtml } from './html-entities.ts';

const OPENING = /(?:>|(?<cdata><!\[CDATA\[))(?:\r?\n)?(?=[A-Za-z][\w-]{0,76}:)/;
const ONLY_CLOSING_TAGS = /^(?:\]\]>)?(?:\s{0,99}<\/[\w:-]{1,99}>){0,99}\s*$/;
const ESCAPED_ADDRESS = /^From:.{0,999}&lt;/im;

function unescaped(content: Octets, leftOut = ''): Unwrapped {
  const notices = [containerNotice('HTML or XML')];
  const asWritten = () => ({ bytes: octetsToBytes(content), notices, leftOut });
  return { bytes: octetsToBytes(unescapeHtml(content)), notices, leftOut, otherReadings: [asWritten] };
}

function readElement(wrapped: Wrapped): Unwrapped | null {
  const opening = OPENING.exec(wrapped.head);
  if (!opening || !mayOpenAt(wrapped.head, opening.index)) return null;
  const { text } = wrapped;
  const isCdata = Boolean(opening.groups?.cdata);
  const start = opening.index + opening[0].length;
  const end = text.indexOf(isCdata ? ']]>' : '</', start);
  const [before, content, after] = [text.slice(0, start), text.slice(start, end), text.slice(end)];
  const bytes = octetsToBytes(content);
  if (end < 0 || !startsLikeMail(bytes)) return null;
  // With the tag on its first line, the text is also mail as it stands. So nothing but tags may be left out.
  if (isMailAsItStands(wrapped) && (before.includes(':') || !ONLY_CLOSING_TAGS.test(after))) return null;
  const leftOut = `${before}\n${after}`;
  return isCdata ? { bytes, notices: [containerNotice('XML')], leftOut } : unescaped(content, leftOut);
}

export function readMarkup(wrapped: Wrapped): Unwrapped | null {
  const { head } = wrapped;
  if (head.startsWith('<')) return readElement(wrapped);
  const isEscaped = !head.includes('<') && ESCAPED_ADDRESS.test(head) && startsLikeMail(wrapped.bytes);
  return isEscaped && !wrapped.text.includes('<') ? unescaped(wrapped.text) : null;
}
