// What intake left out may be what a reader takes for the message. It is kept until the message is known, unless it is
// harmless beside any message.
import { textToOctets } from '../../base/octets.ts';
import { fieldValueToText } from '../../mail/encoded-words.ts';
import { addressesIn, isProseSentence, sentencesIn } from './wording.ts';

export interface Omission {
  /**
   * - `inside`: dropped from within the message.
   * - `unread`: the first of more text than is read.
   * - `from`, `replyto`, `subject`: stated as that field of the message.
   * - `content`: stated as its body, its Sender or a recipient.
   * - `value`: what a program wrote, such as a JSON value.
   * - `line`: a line of a log or of code, which may be a caption.
   * - `prose`: what a person wrote, which may be a caption.
   */
  kind: 'inside' | 'unread' | 'from' | 'replyto' | 'subject' | 'content' | 'value' | 'line' | 'prose';
  text: string;
  /** The name that it stands under, as `toName` gives it. */
  name?: string;
}

const MOST_OMISSIONS = 300;
export const LONGEST_TEXT = 1_000_000;
const STATED_PARTS: [Omission['kind'], RegExp][] = [
  ['from', /^(?:header)?from(?:name|email|address|full)?$/],
  ['replyto', /^replyto$/],
  ['subject', /^subject$/],
  ['content', /^(?:sender|to|cc)$|^(?:stripped|body)?(?:text|html|plain|body|snippet|preview)(?:body)?$/],
];
// An API's link to one of its own resources, such as "SigningCertURL" or "@odata.context".
const LINK_NAME = /ur[li]$|^(?:href|src|self|next|prev(?:ious)?|xmlns\w*|odata\w+|schema|xsischemalocation)$/;

/** "Reply-To", "reply_to" and "replyTo" are one name. */
export const toName = (written: string): string => written.toLowerCase().replace(/[^a-z\d]/g, '');

export const statedPart = (name: string): Omission['kind'] | undefined =>
  STATED_PARTS.find(([, names]) => names.test(name))?.[0];

/** The sentences in it that need a reason to be there. */
export const sentencesOf = ({ kind, text }: Omission): string[] =>
  kind === 'prose' ? [text].filter(isProseSentence) : sentencesIn(text);

/** Gives nothing for a value that has no address and no sentence in it, and that states no part of the message. */
export function omitted(kind: Omission['kind'], written: string, name?: string): Omission[] {
  if (!/[\p{L}\p{N}]/u.test(written)) return kind === 'inside' && written.trim() ? [{ kind, text: written }] : [];
  const isPlain = kind === 'value' || kind === 'line' || kind === 'prose';
  // An id, a number, or an attachment in base64.
  if (isPlain && !/[^\w+/=\r\n-]|\n(?<![\w+/=-]{60}\r?\n)[^\r\n]/.test(written)) return [];
  if (written.length > LONGEST_TEXT) return [{ kind: 'unread', text: written.slice(0, 200) }];
  const omission = { kind, name, text: written.includes('=?') ? fieldValueToText(textToOctets(written)) : written };
  return isPlain && !addressesIn(omission.text).length && !sentencesOf(omission).length ? [] : [omission];
}

/** A value under a name, as in JSON, XML or CSV. */
export function omittedValue(name: string, text: string): Omission[] {
  if (LINK_NAME.test(name) && /^https?:\/\/\S+$/.test(text)) return [];
  return omitted(statedPart(name) ?? 'value', text, name);
}

/** Stops reading at a limit. Padding must not push text out of sight, so the rest counts as unread. */
export function upToLimit(omissions: Iterable<Omission>): Omission[] {
  const kept: Omission[] = [];
  let length = 0;
  for (const omission of omissions) {
    length += omission.text.length;
    if (kept.length >= MOST_OMISSIONS || length > 4 * LONGEST_TEXT)
      return [...kept, { kind: 'unread', text: omission.text.slice(0, 200) }];
    kept.push(omission);
  }
  return kept;
}
