// Left-out text earns a warning unless it is known to be harmless beside the message that was found.
import { quoted } from '../../base/words.ts';
import type { Envelope } from '../../mail/envelope.ts';
import type { Field, Message } from '../../mail/message.ts';
import { type Notice, warning } from '../../mail/notice.ts';
import type { KnownDraft } from '../../protocol/dkim2/drafts/index.ts';
import { chainOf } from '../../protocol/dkim2/verify.ts';
import { displayedValue, fieldText, tidy } from '../displayed-fields.ts';
import { isShortCaption, isStatus } from './caption.ts';
import { MessageText } from './message-text.ts';
import { type Omission, sentencesOf, toName } from './omission.ts';
import { addressesIn, wordingOf } from './wording.ts';

// A Subject this long may have been cut at a fold.
const LONG_SUBJECT = 40;
const MOST_FIELDS_READ = 1000;

/** Summaries cut a long Subject short, and mark the cut with dots. */
function isSameSubject(stated: string, subject: string): boolean {
  const start = stated.replace(/ ?(?:\.{3}|…)$/, '');
  const mayBeCut = start !== stated || stated.length >= LONG_SUBJECT;
  return mayBeCut ? subject.startsWith(start) : subject === stated;
}

/** Whether `text` has no address and no words that a field's value lacks. */
function isPartOf(text: string, value: string): boolean {
  const addresses = addressesIn(value);
  return (
    addressesIn(text).every((address) => addresses.includes(address)) && wordingOf(value).includes(wordingOf(text))
  );
}

function repeatsField({ name, text }: Omission, fields: readonly Field[]): boolean {
  return fields
    .slice(0, MOST_FIELDS_READ)
    .some((field) => toName(field.key) === name && isPartOf(text, fieldText(field)));
}

function isHarmless(omission: Omission, fields: readonly Field[], said: MessageText): boolean {
  const { kind, text } = omission;
  switch (kind) {
    case 'inside':
    case 'unread':
      return false;
    case 'from':
      return isPartOf(text, displayedValue(fields, 'from'));
    case 'replyto':
      return isPartOf(text, displayedValue(fields, 'reply-to') || displayedValue(fields, 'from'));
    case 'subject':
      return isSameSubject(tidy(text), displayedValue(fields, 'subject'));
    case 'content':
      return said.hasAddressesOf(text) && said.hasWordingOf(text);
    default:
      if (omission.name && repeatsField(omission, fields)) return true;
      if (!said.hasAddressesOf(text)) return false;
      if (kind !== 'value' && isShortCaption(text)) return true;
      return sentencesOf(omission).every((each) => (kind !== 'prose' && isStatus(each)) || said.hasWordingOf(each));
  }
}

const AROUND = 'The text around the message has';
const FOUND: Partial<Record<Omission['kind'], string>> = {
  inside: 'Text was left out from inside the message',
  unread: 'There is too much text around the message to compare with it, such as',
  from: `${AROUND} another From`,
  replyto: `${AROUND} another Reply-To`,
  subject: `${AROUND} another Subject`,
};

export function leftOutWarnings(
  { omissions, envelope }: { omissions: readonly Omission[]; envelope: Envelope | null },
  message: Message,
  draft: KnownDraft,
): Notice[] {
  if (!omissions.length) return [];
  const said = new MessageText(message, chainOf(message, draft), envelope);
  const misleads = (omission: Omission) => !isHarmless(omission, message.fields, said);
  // Another sender is more telling than a remark above it.
  const omission = omissions.filter(({ kind }) => FOUND[kind]).find(misleads) ?? omissions.find(misleads);
  if (!omission) return [];
  const found = FOUND[omission.kind] ?? 'The text around the message says what the message does not';
  return [
    warning('leading-text', `${found}, ${quoted(tidy(omission.text))}. The result says nothing about that text.`),
  ];
}
