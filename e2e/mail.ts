import { addFields } from '../lib/lab/edit.ts';
import { twoHops } from '../lib/testing/chains.ts';

const RECEIVED = 'Received: by mx.reader.example; Fri, 18 Dec 2026 09:05:00 +0000';

/** Two hops whose keys are in the test's DNS. The Received field dates the delivery, so it never expires. */
export async function delivered(dns, ofList = {}, ofAuthor = {}) {
  const signed = await twoHops(ofList, ofAuthor);
  Object.assign(dns.zone, signed.records);
  return { ...signed, message: addFields(RECEIVED)(signed.message) };
}
