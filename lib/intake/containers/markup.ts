// A message as the text of an HTML or XML element, or escaped for one.
import { type Octets, octetsToBytes } from '../../base/octets.ts';
import { isMailAsItStands, startsLikeMail } from '../is-mail.ts';
import { mayOpenAt } from '../landmarks.ts';
import { INLINE_TAG, omittedInlineTags, omittedMarkup } from '../left-out/markup.ts';
import { containerNotice, type Unwrapped, type Wrapped } from '../reader.ts';
import { replaceEach } from '../replace-each.ts';
import { aboveEmptyLine } from '../text-lines.ts';
import { unescapeHtml } from './html-entities.ts';

// An element that ends on its first line, such as <p>Re: Hello</p>, holds no message.
const OPENING =
  /<(?<name>[a-z][\w:-]{0,99})(?:\s[^<>]{0,999})?>\s{0,99}?(?=(?:<!\[CDATA\[(?:\r?\n)?)?[a-z][\w-]{0,76}:(?![^<\n]{0,999}<\/\k<name>>))/i;
const CDATA_START = '<![CDATA[';
const CDATA_END = ']]>';
const ONLY_CLOSING_TAGS = /^(?:\s{0,99}<\/[\w:-]{1,99}>){0,99}\s*$/;
const ESCAPED_ADDRESS = /^From:.{0,999}&lt;/im;
const OTHER_TAG = /<\/?[a-z][\w:-]{0,99}(?:\s[^<>]{0,999})?\/?>/i;
const HAS_TAGS =
  'The message has tags in it, which may belong to the page around it. If so, no hop is at fault. Open the .eml file instead.';

const withoutInlineTags = (text: Octets): Octets => replaceEach(text, INLINE_TAG, () => '');

/** The text of the CDATA sections that follow each other from `start` on, and where the last of them ends. */
function readCdata(text: Octets, start: number): { content: Octets; end: number } | null {
  let content = '';
  let end = start;
  while (text.startsWith(CDATA_START, end)) {
    const close = text.indexOf(CDATA_END, end);
    if (close < 0) return null;
    content += text.slice(end + CDATA_START.length, close);
    end = close + CDATA_END.length;
  }
  return { content: content.replace(/^\r?\n/, ''), end };
}

function unescaped(content: Octets, around: Omit<Unwrapped, 'bytes'>): Unwrapped {
  const asWritten = () => ({ ...around, bytes: octetsToBytes(content) });
  const text = withoutInlineTags(content);
  const doubt = OTHER_TAG.test(text) ? HAS_TAGS : undefined;
  const omissions = [...(around.omissions ?? []), ...omittedInlineTags(content)];
  return { ...around, bytes: octetsToBytes(unescapeHtml(text)), omissions, doubt, otherReadings: [asWritten] };
}

function readElement(wrapped: Wrapped): Unwrapped | null {
  const opening = OPENING.exec(wrapped.head);
  if (!opening || !mayOpenAt(wrapped.head, opening.index)) return null;
  const { text } = wrapped;
  const start = opening.index + opening[0].length;
  const cdata = text.startsWith(CDATA_START, start) ? readCdata(text, start) : undefined;
  const end = text.indexOf(`</${opening.groups?.name}`, cdata?.end ?? start);
  if (cdata === null || end < 0) return null;
  // All of the element is the message, so that no text can be added to it unseen.
  const afterCdata = cdata ? text.slice(cdata.end, end) : '';
  const content = cdata ? cdata.content + (/\S/.test(afterCdata) ? afterCdata : '') : text.slice(start, end);
  const [before, after] = [text.slice(0, start), text.slice(end)];
  if (!startsLikeMail(octetsToBytes(content.slice(0, 65_536)))) return null;
  // With the tag on its first line, the text is also mail as it stands. So nothing but tags may be left out.
  if (isMailAsItStands(wrapped) && (before.includes(':') || !ONLY_CLOSING_TAGS.test(after))) return null;
  const leftOut = `${before}\n${after}`;
  const around = { notices: [containerNotice('HTML or XML', { leftOut })], omissions: omittedMarkup(leftOut) };
  return cdata ? { ...around, bytes: octetsToBytes(content) } : unescaped(content, around);
}

export function readMarkup(wrapped: Wrapped): Unwrapped | null {
  const { head, history } = wrapped;
  if (head.startsWith('<')) return readElement(wrapped);
  // The reading "as written" comes back here, and must stay as it is.
  if (history.steps.at(-1)?.form === 'markup' || head.includes('<')) return null;
  const isEscaped = ESCAPED_ADDRESS.test(aboveEmptyLine(head)) && startsLikeMail(wrapped.bytes);
  if (!isEscaped || wrapped.text.includes('<')) return null;
  return unescaped(wrapped.text, { notices: [containerNotice('HTML or XML')] });
}
