import type { CheckedMessage } from '../causes/checked.ts';
import { linesToBody } from '../mail/body.ts';
import { parseMessage } from '../mail/message.ts';
import { isKnown } from '../protocol/dkim2/revisions.ts';
import { verify } from '../protocol/dkim2/verify.ts';
import { checkDkim1 } from './dkim1.ts';

/** Checks other octets with the same envelope, keys and time. A header or body that was not given stays unknown. */
export async function recheck(
  bytes: Uint8Array,
  { delivery: original, verification }: Pick<CheckedMessage, 'delivery' | 'verification'>,
): Promise<CheckedMessage> {
  const message = parseMessage(bytes);
  const { fields, body } = original.received;
  const received = {
    fields: isKnown(fields) ? message.fields : fields,
    body: isKnown(body) ? linesToBody(message.body) : body,
  };
  const delivery = { ...original, message, received, onProgress: undefined };
  return { delivery, verification: await verify(delivery, verification.rules), dkim1: await checkDkim1(delivery) };
}
