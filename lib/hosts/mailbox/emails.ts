// The only two things that are asked of a mailbox: a list (RFC 8621 §4.2, §4.4) and a download (RFC 8620 §6.2).
import * as z from 'zod/mini';
import { inMebibytes, LIMITS } from '../../base/limits.ts';
import { shorten } from '../../base/words.ts';
import { type History, NO_HISTORY } from '../../intake/history.ts';
import { writtenTime } from '../../mail/date.ts';
import { requestAs } from './credentials.ts';
import { secureUrl } from './server-url.ts';
import { MAIL_CAPABILITY, type Session } from './session.ts';

const PAGE_SIZE = 50;

const emailSchema = z.object({
  id: z.string(),
  blobId: z.string(),
  size: z.number(),
  receivedAt: z.string(),
  subject: z.nullish(z.string()),
  from: z.nullish(z.array(z.object({ name: z.nullish(z.string()), email: z.nullish(z.string()) }))),
});
const responseSchema = z.object({ methodResponses: z.array(z.tuple([z.string(), z.unknown(), z.string()])) });
const errorSchema = z.object({ type: z.string(), description: z.nullish(z.string()) });
const resultsSchema = z.tuple([z.object({ ids: z.array(z.string()) }), z.object({ list: z.array(emailSchema) })]);

export type Email = z.infer<typeof emailSchema>;

export interface Search {
  accountId: string;
  /** Words to look for, a Message-ID in its brackets, or nothing for all mail. */
  text: string;
  /** How many results to skip. */
  position: number;
}

function filterFor(text: string) {
  if (!text) return undefined;
  return /^<\S+@\S+>$/.test(text) ? { header: ['Message-ID', text] } : { text };
}

/** Makes the calls in one request, and returns their results in order. */
async function call({ credentials, apiUrl }: Session, methodCalls: unknown[]): Promise<unknown[]> {
  const using = ['urn:ietf:params:jmap:core', MAIL_CAPABILITY];
  const response = await requestAs(credentials, apiUrl, { using, methodCalls });
  const { data } = responseSchema.safeParse(await response.json().catch(() => null));
  if (!data) throw new Error(`${apiUrl.host} did not answer in JMAP (HTTP ${response.status}). Look in its log.`);
  const { data: failure } = errorSchema.safeParse(data.methodResponses.find(([name]) => name === 'error')?.[1]);
  if (failure)
    throw new Error(`${apiUrl.host} could not list the mail: ${shorten(failure.description ?? failure.type, 200)}`);
  return data.methodResponses.map(([, result]) => result);
}

/** One page of the mail that matches, newest first. */
export async function findEmails(session: Session, { accountId, text, position }: Search) {
  const sort = [{ property: 'receivedAt', isAscending: false }];
  // One more than a page shows whether there is another.
  const query = { accountId, filter: filterFor(text.trim()), sort, position, limit: PAGE_SIZE + 1 };
  const ids = { resultOf: 'query', name: 'Email/query', path: '/ids' };
  const results = await call(session, [
    ['Email/query', query, 'query'],
    ['Email/get', { accountId, '#ids': ids, properties: Object.keys(emailSchema.shape) }, 'get'],
  ]);
  const { data } = resultsSchema.safeParse(results);
  if (!data) throw new Error(`${session.apiUrl.host} sent a list of mail that is not as RFC 8621 describes.`);
  const [found, { list }] = data;
  // Email/get may answer in any order.
  const emails = found.ids.slice(0, PAGE_SIZE).flatMap((id) => list.filter((email) => email.id === id));
  return { emails, nextPosition: found.ids.length > PAGE_SIZE ? position + PAGE_SIZE : null };
}

/** Sent mail and drafts have no Received field, so the server's own record of their arrival goes with them. */
export function historyOf({ receivedAt }: Email): History {
  const time = writtenTime(receivedAt);
  return { ...NO_HISTORY, arrival: time && { ...time, source: 'jmap' } };
}

/** The octets of a message, as the server stores them. */
export async function downloadEmail(session: Session, accountId: string, { blobId, size }: Email): Promise<Blob> {
  if (size > LIMITS.messageBytes)
    throw new Error(`This message is larger than the limit of ${inMebibytes(LIMITS.messageBytes)}.`);
  const values: Record<string, string> = { accountId, blobId, name: 'message.eml', type: 'application/octet-stream' };
  const address = session.downloadTemplate.replace(/\{(accountId|blobId|name|type)\}/g, (_, name: string) =>
    encodeURIComponent(values[name] ?? ''),
  );
  const url = secureUrl(address, session.url);
  const response = await requestAs(session.credentials, url);
  if (response.status === 404) throw new Error(`This message is no longer on ${url.host}. Search again.`);
  if (!response.ok) throw new Error(`${url.host} did not send the message (HTTP ${response.status}).`);
  const blob = await response.blob().catch(() => null);
  if (!blob) throw new Error(`The download from ${url.host} broke off. Try again.`);
  // A login page or a converted copy would fail its hashes, and the signer would get the blame.
  if (blob.size !== size)
    throw new Error(`${url.host} sent ${blob.size} octets for a message of ${size}, so this is not the exact message.`);
  return blob;
}
