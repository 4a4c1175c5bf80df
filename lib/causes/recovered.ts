import { joinBytes } from '../base/octets.ts';
import { bodyToChunks } from '../mail/body.ts';
import { headerToBytes } from '../mail/message.ts';
import { checkBody, checkHeader, type Dkim1Check } from '../protocol/dkim1/verify.ts';
import { type Content, fieldsAsSent, isKnown } from '../protocol/dkim2/revisions.ts';
import type { CheckedMessage } from './checked.ts';
import type { KnownVersion } from './dkim1/versions.ts';

export const contentToBytes = ({ fields, body }: Content): Uint8Array =>
  joinBytes([headerToBytes(isKnown(fields) ? fields : []), ...(isKnown(body) ? bodyToChunks(body) : [])]);

/** A signature that passes on the received message, but not on an earlier version, was added after that version. */
async function wasAddedLater({ result, signature, key }: Dkim1Check, earlier: Content): Promise<boolean> {
  if (result !== 'pass') return false;
  return (
    (await checkBody(signature, earlier))?.matches === false || (await checkHeader(signature, key, earlier)) === false
  );
}

/** The oldest repaired version as a message, without the signatures of later hops. Null when nothing was repaired. */
export async function recoveredMessage(
  versions: readonly KnownVersion[],
  { verification, dkim1 }: CheckedMessage,
): Promise<Uint8Array | null> {
  const version = versions.findLast(({ isRepaired }) => isRepaired);
  if (!version || !isKnown(version.content.fields)) return null;
  const { m, content } = version;
  let fields = m === null ? version.content.fields : fieldsAsSent(version.content.fields, m, verification.chain);
  for (const check of dkim1) {
    if (await wasAddedLater(check, content)) fields = fields.filter((field) => field !== check.signature.field);
  }
  return contentToBytes({ ...content, fields });
}
