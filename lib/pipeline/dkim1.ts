import { LIMITS } from '../base/limits.ts';
import { fieldsNamed, limitExceeded } from '../mail/message.ts';
import { fault } from '../protocol/dkim1/faults.ts';
import { readDkim1 } from '../protocol/dkim1/read.ts';
import { type Dkim1Check, verifyDkim1 } from '../protocol/dkim1/verify.ts';
import type { Delivery } from '../protocol/dkim2/verify.ts';

/** Every DKIM-Signature, from the top. One more than the limit is listed, to say that the rest were not checked. */
export function checkDkim1({ message, received, now, keys }: Delivery): Promise<Dkim1Check[]> {
  const fields = limitExceeded(message) ? [] : fieldsNamed(message.fields, 'dkim-signature');
  return Promise.all(
    fields.slice(0, LIMITS.dkim1Signatures + 1).map((field, index) => {
      const signature = readDkim1(field);
      const refused = { ...signature, algorithm: null, faults: [fault('limit', LIMITS.dkim1Signatures)] };
      return verifyDkim1(index < LIMITS.dkim1Signatures ? signature : refused, received, now, keys);
    }),
  );
}
