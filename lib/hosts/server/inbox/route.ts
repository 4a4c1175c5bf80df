import { createHash } from 'node:crypto';
import type { IncomingHttpHeaders, IncomingMessage } from 'node:http';
import { INBOX_SECRET_HEADER, type InboxEntry, type InboxListing } from '../../../mail/inbox-listing.ts';
import { jsonReply, type Reply } from '../reply.ts';
import { localPartOf } from './addresses.ts';
import { type Inbox, isLoopback } from './inbox.ts';
import { EVERYONE, type Owner } from './store.ts';

export type InboxRoute = (path: string, request: Pick<IncomingMessage, 'method' | 'headers'>) => Reply;

const PROXY_HEADERS = ['forwarded', 'x-forwarded-for', 'x-forwarded-host', 'x-real-ip'];

/** Why a request may not be from this machine's own page. Any site can point its name at 127.0.0.1. */
function whyNotLocal(headers: IncomingHttpHeaders): string | null {
  const host = (headers.host ?? '').replace(/:\d+$/, '').replace(/^\[(.*)\]$/, '$1');
  if (host.toLowerCase() !== 'localhost' && !isLoopback(host))
    return 'This inbox shows all mail, so it answers only at localhost or a loopback address such as 127.0.0.1.';
  if (PROXY_HEADERS.some((name) => name in headers))
    return 'This request came through a proxy. Set DKIM2_TRUSTED_PROXIES, and each visitor gets an address of their own.';
  return null;
}

function ownerOf({ addresses }: Inbox, headers: IncomingHttpHeaders): Owner | null {
  if (!addresses) return EVERYONE;
  const secret = headers[INBOX_SECRET_HEADER];
  return typeof secret === 'string' && /^[\w-]{32,128}$/.test(secret) ? addresses.openFor(secret) : null;
}

/** Whoever knows an address can fill its inbox, so a visitor is told only of their own. */
function seenBy(owner: Owner, entry: InboxEntry): InboxEntry {
  if (owner === EVERYONE) return entry;
  const rcptTo = entry.rcptTo.filter((path) => localPartOf(path) === owner);
  return { ...entry, rcptTo, hiddenRecipients: entry.rcptTo.length - rcptTo.length };
}

/** The page asks every second, so a list that has not changed is not sent again. */
function listingReply(listing: InboxListing, knownTag: string | undefined): Reply {
  const reply = jsonReply(200, listing);
  const etag = `W/"${createHash('sha256').update(reply.body).digest('base64url')}"`;
  const headers = { ...reply.headers, etag };
  return etag === knownTag ? { status: 304, headers, body: '' } : { ...reply, headers };
}

function messageReply(octets: Buffer | undefined): Reply {
  if (!octets) return jsonReply(404, { error: 'This message is no longer in the inbox.' });
  const headers = {
    'content-type': 'application/octet-stream',
    'content-disposition': 'attachment; filename="message.eml"',
    'cache-control': 'no-store',
  };
  return { status: 200, headers, body: octets };
}

/** `GET /api/inbox` lists a visitor's mail, `DELETE` clears it, and `GET /api/inbox/ID` is one message. */
export function inboxRoute(inbox: Inbox, smtpPort: number): InboxRoute {
  const { store, limits } = inbox;
  return (path, { method = '', headers }) => {
    const notLocal = inbox.localOnly && whyNotLocal(headers);
    if (notLocal) return jsonReply(403, { error: notLocal });
    const id = path.slice('/api/inbox/'.length);
    const allowed = id ? ['GET', 'HEAD'] : ['GET', 'HEAD', 'DELETE'];
    if (!allowed.includes(method))
      return jsonReply(405, { error: `${method} is not served here.` }, { allow: allowed.join(', ') });
    const owner = ownerOf(inbox, headers);
    if (!owner)
      return jsonReply(400, { error: `${INBOX_SECRET_HEADER} must hold 32 to 128 random letters and digits.` });
    if (id) return messageReply(store.octetsOf(owner, id));
    if (method === 'DELETE') store.clear(owner);
    const listing = {
      smtpPort,
      localPart: owner === EVERYONE ? null : owner,
      keptMinutes: limits.keptMs / 60_000,
      largestMessage: limits.messageBytes,
      messages: store.list(owner).map((entry) => seenBy(owner, entry)),
    };
    return listingReply(listing, headers['if-none-match']);
  };
}
