import { joinBytes } from '../base/octets.ts';
import { bodyToChunks } from '../mail/body.ts';
import { headerToBytes } from '../mail/message.ts';
import { checkBody, checkHeader, type Dkim1Check } from '../protocol/dkim1/verify.ts';
import { type Content, fieldsAsSent, isKnown } from '../protocol/dkim2/revisions.ts';
import type { Checked } from './checked.ts';
import type { KnownState } from './dkim1/versions.ts';

export const contentToBytes = ({ fields, body }: Content): Uint8Array =>
  joinBytes([headerToBytes(isKnown(fields) ? fields : []), ...(isKnown(body) ? bodyToChunks(body) : [])]);

/** A signature that holds for the message as received, and not for an earlier state, was added since. */
async function wasAddedLater({ result, signature, key }: Dkim1Check, earlier: Content): Promise<boolean> {
  if (result !== 'pass') return false;
  return (
    (await checkBody(signature, earlier))?.matches === false || (await checkHeader(signature, key, earlier)) === false
  );
}

/** The oldest repaired state as a message, without the signatures of later hops. Null when nothing was repaired. */
export async function recoveredMessage(
  states: readonly KnownState[],
  { verification, dkim1 }: Checked,
): Promise<Uint8Array | null> {
  const state = states.findLast(({ isRepaired }) => isRepaired);
  if (!state || !isKnown(state.content.fields)) return null;
  const { m, content } = state;
  let fields = m === null ? state.content.fields : fieldsAsSent(state.content.fields, m, verification.chain);
  for (const check of dkim1) {
    if (await wasAddedLater(check, content)) fields = fields.filter((field) => field !== check.signature.field);
  }
  return contentToBytes({ ...content, fields });
}
