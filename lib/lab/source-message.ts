import { bytesToOctets, octetsToText } from '../base/octets.ts';
import { parseAddressList } from '../mail/address.ts';
import { textToPath } from '../mail/envelope.ts';
import { fieldsNamed, limitExceeded, type Message } from '../mail/message.ts';
import { readOneMessage } from '../pipeline/read-input.ts';
import { CURRENT_DRAFT, isChainField } from '../protocol/dkim2/drafts/index.ts';
import { isKnown } from '../protocol/dkim2/revisions.ts';
import { chainOf } from '../protocol/dkim2/verify.ts';
import { holdsPrivateKey } from '../protocol/keys/holds-private-key.ts';
import { TEAM } from './plan-hop.ts';

/** What the first new hop needs to know of the message that it is given. */
export interface SourceInfo {
  /** The highest `i=` that it carries. */
  signatures: number;
  from: { address: string; domain: string } | null;
  /** The addresses in To. Empty for the samples, which must suit whatever hop comes next. */
  to: string[];
  /** The domain that its last signature hands it to. */
  sentTo: string | null;
  signedAt: number | null;
  /** How the input was repaired on the way in. */
  notices: string[];
}

/** The addresses in the first field of this name that can be used in an envelope. */
function addressesIn({ fields }: Message, name: string): { address: string; domain: string }[] {
  return (parseAddressList(fieldsNamed(fields, name)[0]?.value ?? '') ?? []).flatMap(({ local, domain }) => {
    const address = `${octetsToText(local)}@${domain}`;
    return domain && textToPath(address) ? [{ address, domain }] : [];
  });
}

/** Reads a message to sign, with the same repairs as the debugger makes. Throws an error that says why it cannot be signed. */
export async function readSourceMessage(bytes: Uint8Array): Promise<{ message: Uint8Array; sourceInfo: SourceInfo }> {
  const start = bytesToOctets(bytes.subarray(0, 100)).trimStart();
  if (start.startsWith('-----BEGIN') && holdsPrivateKey(start))
    throw new Error('This is a private key, not a message.');
  const input = await readOneMessage(bytes);
  if ('code' in input) throw new Error(input.message);
  const { message, draft, received } = input;
  const limit = limitExceeded(message);
  if (limit) throw new Error(`This message is too large to sign: it is past the limit of ${limit}.`);
  if (draft !== CURRENT_DRAFT)
    throw new Error(
      `This chain is in the format of ${draft.id}. Hops can be added only to a chain in the format of ${CURRENT_DRAFT.id}.`,
    );
  if (message.fields.some(isChainField) && !isKnown(received.body))
    throw new Error('This is the header of a signed message without its body. A hop needs the whole message.');

  const top = chainOf(message, draft).signatures.at(-1);
  const to = addressesIn(message, 'to').map(({ address }) => address);
  const sourceInfo = {
    signatures: top?.number ?? 0,
    from: addressesIn(message, 'from')[0] ?? null,
    to: to[0] === TEAM ? [] : to,
    sentTo: top?.nextDomain ?? top?.rcptTo?.[0]?.address?.domain ?? null,
    signedAt: top?.time ?? null,
    // An unsigned message may really have an empty body, so do not call it missing.
    notices: input.notices.filter(({ code }) => code !== 'headers-only').map((notice) => notice.message),
  };
  return { message: message.bytes, sourceInfo };
}
