import { bytesToBase64 } from '../base/base64.ts';
import { octetsToBytes } from '../base/octets.ts';
import { appendLines, editField } from '../lab/edit.ts';
import { authorHop, listHop, SENT_AT } from '../lab/plan-hop.ts';
import { linesToBody } from '../mail/body.ts';
import { canonicalBody } from '../mail/canonical-body.ts';
import { parseMessage } from '../mail/message.ts';
import { digest } from '../protocol/crypto/hash.ts';
import { CURRENT_DRAFT } from '../protocol/dkim2/drafts/index.ts';
import { STANDARD_SIGNING_FORM, signingInput } from '../protocol/dkim2/signing-input.ts';
import { chainOf } from '../protocol/dkim2/verify.ts';
import { deliver, type LessonMessage } from './delivery.ts';

type MessageEdit = (message: Uint8Array) => Uint8Array | Promise<Uint8Array>;

const addLine = appendLines('P.S. Please pay in advance.');

async function bodyHash(message: Uint8Array): Promise<string> {
  return bytesToBase64(await digest('sha256', canonicalBody(linesToBody(parseMessage(message).body), 'simple')));
}

const TAMPERINGS = {
  none: (message) => message,
  body: addLine,
  'body-and-hash': async (message) => {
    const changed = addLine(message);
    const [before, after] = await Promise.all([bodyHash(message), bodyHash(changed)]);
    // The hash may be folded, so it is replaced character by character.
    const folded = new RegExp([...before].map((character) => `[${character}]`).join('\\s*'));
    const replace = (written: string) => {
      let next = 0;
      return written.replace(/\S/g, () => after.charAt(next++));
    };
    return editField('message-instance', (value) => value.replace(folded, replace))(changed);
  },
  'first-signature': editField('dkim2-signature', (value) => value.replace(`t=${SENT_AT};`, `t=${SENT_AT + 1};`)),
  refold: editField('dkim2-signature', (value) => value.replaceAll('; ', ' ;\r\n    ')),
} satisfies Record<string, MessageEdit>;

export interface SignaturesSettings {
  tampering: keyof typeof TAMPERINGS;
}

export interface SignaturesMessage extends LessonMessage {
  /** SHA-256 of each signing input, in base64, by the signature's id. */
  digests: Record<string, string>;
}

export async function buildSignaturesMessage({ tampering }: SignaturesSettings): Promise<SignaturesMessage> {
  const delivered = await deliver([authorHop(), listHop()]);
  const message = await TAMPERINGS[tampering](delivered.message);
  const chain = chainOf(parseMessage(message), CURRENT_DRAFT);
  const digests: SignaturesMessage['digests'] = {};
  for (const signature of chain.signatures) {
    const input = octetsToBytes(signingInput(signature, chain, STANDARD_SIGNING_FORM));
    digests[signature.id] = bytesToBase64(await digest('sha256', [input]));
  }
  return { ...delivered, message, digests };
}
