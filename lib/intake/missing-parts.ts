// Which parts of a message were given. What is missing is "not checked", and never a failure.

import { bytesToOctets, CR, LF } from '../base/octets.ts';
import { strip } from '../base/whitespace.ts';
import { indexLines } from '../mail/lines.ts';
import type { Message } from '../mail/message.ts';
import { info, type Notice } from '../mail/notice.ts';
import { isChainField, type KnownDraft } from '../protocol/dkim2/drafts/index.ts';
import type { Content, Unknown } from '../protocol/dkim2/revisions.ts';
import { lacksCrlf } from './pastes/characters.ts';
import { topHashes, wholeContent } from './top-hashes.ts';

const LONGEST_STRAY = 64;
const ONLY_DKIM2_FIELDS = info(
  'fragment',
  'Only DKIM2 fields were given. They are decoded, and signatures are checked where the fields suffice; hashes are not.',
);
const HEADERS_ONLY = info(
  'headers-only',
  'There is no body, so no body hash is checked. Everything that needs only the header is.',
);

const notGiven = (why: string): Unknown => ({ unknown: 'not-given', why });

/** A stray space after pasted headers is not a body, unless the signed body was empty: then the space is damage. */
async function hasNoBody(message: Message, draft: KnownDraft): Promise<boolean> {
  const { bytes } = message.body;
  if (bytes.every((octet) => octet === CR || octet === LF)) return true;
  if (bytes.length > LONGEST_STRAY || strip(bytesToOctets(bytes))) return false;
  return !(await topHashes({ ...message, body: indexLines(new Uint8Array()) }, draft)).body;
}

/** `isExact` says that nobody cut the message short: an empty line after its header then means an empty body. */
export async function whatWasGiven(
  message: Message,
  draft: KnownDraft,
  isExact: boolean,
): Promise<{ received: Content; notices: Notice[] }> {
  const whole = { received: wholeContent(message), notices: [] };
  const last = message.fields.at(-1);
  const headerLength = (last?.offset ?? 0) + (last?.raw.length ?? 0) + 2;
  if (isExact && message.bytes.length > headerLength) return whole;
  if (!(await hasNoBody(message, draft))) return whole;
  // Its body is there, but strict reading took it for a part of the header. A warning says so.
  if (isExact && lacksCrlf(message))
    return { received: { ...whole.received, body: notGiven('no CRLF ends the header') }, notices: [] };
  if (message.fields.every(isChainField)) {
    const missing = notGiven('only the DKIM2 fields were given');
    return { received: { fields: missing, body: missing }, notices: [ONLY_DKIM2_FIELDS] };
  }
  if ((await topHashes(message, draft)).body) return whole;
  return { received: { ...whole.received, body: notGiven('the body was not given') }, notices: [HEADERS_ONLY] };
}
