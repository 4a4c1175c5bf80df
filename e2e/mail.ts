import { addFields } from '../lib/lab/edit.ts';
import { writeFragment } from '../lib/share/link.ts';
import { twoHops } from '../lib/testing/chains.ts';

const RECEIVED = 'Received: by mx.reader.example; Fri, 18 Dec 2026 09:05:00 +0000';

/** Two hops whose keys are in the test's DNS. The Received field dates the delivery, so it never expires. */
export async function delivered(dns, ofList = {}, ofAuthor = {}) {
  const signed = await twoHops(ofList, ofAuthor);
  Object.assign(dns.zone, signed.records);
  return { ...signed, message: addFields(RECEIVED)(signed.message) };
}

/** The fragment of a link that holds the message and its keys. */
export function linkTo({ message, records = {} }) {
  const keys = Object.fromEntries(Object.entries(records).map(([name, record]) => [name, { records: [record] }]));
  return `#${writeFragment({ input: message, options: {}, keys, view: {} })}`;
}

export const mboxOf = (messages) =>
  messages.map((message) => `From a@b Fri Dec 18 09:00:00 2026\r\n${Buffer.from(message)}\r\n`).join('');
