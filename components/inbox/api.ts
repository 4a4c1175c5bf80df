import { INBOX_SECRET_HEADER, type InboxListing } from '@/lib/mail/inbox-listing';

export type InboxStatus =
  /** This server has no inbox route. */
  { kind: 'off' } | { kind: 'refused'; message: string } | { kind: 'on'; listing: InboxListing; etag: string };

const ANSWER_MILLISECONDS = 60_000;
const NO_ANSWER = 'The server does not answer. Is it still running?';

async function ask(secret: string, path: string, { method = 'GET', headers = {} } = {}): Promise<Response> {
  const response = await fetch(`/api/inbox${path}`, {
    method,
    headers: { ...headers, [INBOX_SECRET_HEADER]: secret },
    cache: 'no-store',
    signal: AbortSignal.timeout(ANSWER_MILLISECONDS),
  }).catch(() => null);
  if (!response || response.status >= 500 || response.status === 429) throw new Error(NO_ANSWER);
  return response;
}

/** Returns `known` itself when nothing has changed. Throws when the server cannot be asked. */
export async function fetchStatus(secret: string, known: InboxStatus | null): Promise<InboxStatus> {
  const headers = known?.kind === 'on' ? { 'if-none-match': known.etag } : {};
  const response = await ask(secret, '', { headers });
  if (known && response.status === 304) return known;
  // A host without the route may answer with any page, and any status.
  const body = await response.json().catch(() => null);
  if (Array.isArray(body?.messages)) return { kind: 'on', listing: body, etag: response.headers.get('etag') ?? '' };
  if (response.status === 403 && body?.error) return { kind: 'refused', message: `${body.error}` };
  return { kind: 'off' };
}

export async function fetchMessage(secret: string, id: string): Promise<Blob> {
  const response = await ask(secret, `/${id}`);
  if (!response.ok) throw new Error('This message is no longer in the inbox.');
  return response.blob();
}

export async function clearInbox(secret: string): Promise<void> {
  const { ok, status } = await ask(secret, '', { method: 'DELETE' });
  if (!ok) throw new Error(`The inbox could not be cleared (HTTP ${status}).`);
}
