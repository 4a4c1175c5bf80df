// What a message says, in a form in which left-out text can be looked up.
import { decodeCharset } from '../../base/charset.ts';
import { type Octets, octetsToText } from '../../base/octets.ts';
import type { Envelope } from '../../mail/envelope.ts';
import { partFileName } from '../../mail/file-name.ts';
import type { Message } from '../../mail/message.ts';
import { decodedContent, leafParts, mediaType, type Part, typeParameter } from '../../mail/mime.ts';
import type { Chain } from '../../protocol/dkim2/chain.ts';
import { fieldText } from '../displayed-fields.ts';
import { LONGEST_TEXT } from './omission.ts';
import { addressesIn, wordingOf } from './wording.ts';

// Not every field: anyone can add one that is not hashed, and so make the message say anything.
const AUTHORS_FIELD =
  /^(?:from|sender|reply-to|to|cc|subject|date|message-id|in-reply-to|references|(?:list|content)-.*)$/;
// APIs repeat the envelope, and the receiver writes it into these.
const ENVELOPE_FIELD = /^(?:return-path|delivered-to|x-original-to)$/;
// Each search may read all of the text.
const MOST_SEARCHES = 2000;

function partText({ fields, content }: Part): Octets {
  const name = partFileName(fields);
  if (!/^(?:text|message)\//.test(mediaType(fields))) return name;
  const start = decodedContent({ fields, content: content.subarray(0, 2 * LONGEST_TEXT) });
  return `${name}\n${decodeCharset(start, typeParameter(fields, 'charset') ?? '')}`;
}

function textOf({ fields, body }: Message): string {
  let text = '';
  for (const part of new Set([
    { fields, content: new Uint8Array() },
    ...leafParts({ fields, content: body.bytes }).values(),
  ])) {
    if (text.length > LONGEST_TEXT) break;
    const header = part.fields.filter(({ key }) => AUTHORS_FIELD.test(key)).map(fieldText);
    text += `${header.join('\n')}\n${octetsToText(partText(part))}\n`;
  }
  return text.slice(0, 2 * LONGEST_TEXT);
}

export class MessageText {
  private readonly wording: string;
  private readonly addresses: Set<string>;
  private searches = 0;

  constructor(message: Message, { signatures }: Chain, envelope: Envelope | null) {
    const text = textOf(message);
    const paths = [
      ...signatures.flatMap(({ mailFrom, rcptTo }) => [mailFrom, ...(rcptTo ?? [])]).map((path) => path?.raw),
      ...message.fields.filter(({ key }) => ENVELOPE_FIELD.test(key)).map(fieldText),
      envelope?.mailFrom,
      ...(envelope?.rcptTo ?? []),
    ];
    this.wording = wordingOf(text);
    this.addresses = new Set(addressesIn(`${text}\n${paths.join('\n')}`));
  }

  hasAddressesOf(text: string): boolean {
    return addressesIn(text).every((address) => this.addresses.has(address));
  }

  hasWordingOf(text: string): boolean {
    return ++this.searches <= MOST_SEARCHES && this.wording.includes(wordingOf(text));
  }
}
