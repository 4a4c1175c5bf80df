// Reads the HTML or XML around a message.
import { type Octets, octetsToText } from '../../base/octets.ts';
import { unescapeKnownHtml } from '../containers/html-entities.ts';
import { omittedLines } from './lines.ts';
import { LONGEST_TEXT, type Omission, omittedValue, statedPart, toName, upToLimit } from './omission.ts';

/** Archives and viewers put these around links and quotations. They add no text. */
export const INLINE_TAG = /<\/?(?:a|b|code|em|font|i|span|strong|u|wbr)(?:\s[^<>]{0,999})?\/?>/gi;
const TAG = /<(?<end>\/)?(?<name>[a-z!?][\w:-]{0,99})(?<attributes>\s[^<>]{0,999})?\/?>|$/gi;
const ATTRIBUTE = /(?<![\w:-])([\w:-]{1,99})=(?:"([^"]*)"|'([^']*)'|(\S+))/g;
const FOR_THE_BROWSER = /^(?:script|style|class)$/;
// As elements of a page, these say nothing about the message.
const PAGE_ELEMENT = /^(?:html|body)$/;

const shown = (text: Octets): string => octetsToText(unescapeKnownHtml(text));

const attributesOf = (tag: Octets): [name: string, value: string][] =>
  [...tag.matchAll(ATTRIBUTE)]
    .map(([, name = '', double, single, bare]): [string, string] => [
      toName(name),
      shown(double ?? single ?? bare ?? ''),
    ])
    .filter(([name]) => !FOR_THE_BROWSER.test(name));

function* readMarkup(markup: Octets): Generator<Omission> {
  let page = '';
  let element = '';
  let key = '';
  let at = 0;
  for (const { 0: tag, index, groups = {} } of markup.matchAll(TAG)) {
    const text = markup.slice(at, index);
    // In a property list, the name of a value stands in the element before it.
    const name = element === 'string' ? key : element;
    if (element === 'key') key = toName(text);
    if (element === 'string' || (statedPart(name) && !PAGE_ELEMENT.test(name))) yield* omittedValue(name, shown(text));
    else if (!FOR_THE_BROWSER.test(name)) page += `${unescapeKnownHtml(text)}\n`;
    for (const attribute of attributesOf(groups.attributes ?? '')) yield* omittedValue(...attribute);
    element = groups.end ? '' : toName(groups.name ?? '');
    at = index + tag.length;
  }
  yield* omittedLines(page, String);
}

export function omittedMarkup(markup: Octets): Omission[] {
  if (markup.length > LONGEST_TEXT) return omittedLines(markup);
  return upToLimit(readMarkup(markup.replace(INLINE_TAG, '').replace(/<!\[CDATA\[|\]\]>|<!--|-->/g, '')));
}

/** A link inside the message may lead elsewhere than its text says. */
function* readInlineTags(content: Octets): Generator<Omission> {
  for (const [tag] of content.matchAll(INLINE_TAG))
    for (const [, value] of attributesOf(tag)) yield* omittedValue('', value);
}

export const omittedInlineTags = (content: Octets): Omission[] => upToLimit(readInlineTags(content));
