// The JMAP session resource, RFC 8620 §2.
import * as z from 'zod/mini';
import { type Credentials, requestAs } from './credentials.ts';
import { NetworkError } from './request.ts';
import { secureUrl } from './server-url.ts';

export const MAIL_CAPABILITY = 'urn:ietf:params:jmap:mail';

// The standard place is a redirect, which may lack CORS headers. The others are where servers redirect to.
const SESSION_PATHS = ['/.well-known/jmap', '/jmap/session', '/jmap/'];

const sessionSchema = z.object({
  username: z.string(),
  apiUrl: z.string(),
  downloadUrl: z.string(),
  accounts: z.record(
    z.string(),
    z.object({ name: z.string(), accountCapabilities: z.record(z.string(), z.unknown()) }),
  ),
  primaryAccounts: z.optional(z.record(z.string(), z.string())),
});

export interface Account {
  id: string;
  name: string;
}

export interface Session {
  credentials: Credentials;
  /** Where the session was found. The server's other addresses may be relative to it. */
  url: URL;
  username: string;
  apiUrl: URL;
  downloadTemplate: string;
  /** Those that hold mail, the primary one first. */
  accounts: [Account, ...Account[]];
}

function toSession(data: z.infer<typeof sessionSchema>, url: URL, credentials: Credentials): Session {
  const primary = data.primaryAccounts?.[MAIL_CAPABILITY];
  const [first, ...others] = Object.entries(data.accounts)
    .filter(([, { accountCapabilities }]) => MAIL_CAPABILITY in accountCapabilities)
    .map(([id, { name }]) => ({ id, name }))
    .sort((one, other) => Number(other.id === primary) - Number(one.id === primary));
  if (!first) throw new Error(`This sign-in to ${url.host} has no mail account. A token needs the scope for mail.`);
  return {
    credentials,
    url,
    username: data.username,
    apiUrl: secureUrl(data.apiUrl, url),
    downloadTemplate: data.downloadUrl,
    accounts: [first, ...others],
  };
}

/** Null if what is at this address is not a JMAP session. */
async function sessionAt(url: URL, credentials: Credentials): Promise<Session | null> {
  const response = await requestAs(credentials, url);
  if (response.status === 429 || response.status >= 500)
    throw new Error(`${url.host} answered with HTTP ${response.status}. Try again later, or look in its log.`);
  const { data } = sessionSchema.safeParse(await response.json().catch(() => null));
  return data ? toSession(data, new URL(response.url), credentials) : null;
}

/** `server` is a server's origin, or the full address of its session resource. */
export async function openSession(server: URL, credentials: Credentials): Promise<Session> {
  const paths = server.pathname === '/' ? SESSION_PATHS : [server.href, ...SESSION_PATHS];
  let corsRefusal: NetworkError | null = null;
  for (const path of paths) {
    try {
      const session = await sessionAt(new URL(path, server), credentials);
      if (session) return session;
    } catch (error) {
      if (!(error instanceof NetworkError) || error.kind !== 'cors') throw error;
      corsRefusal = error;
    }
  }
  throw (
    corsRefusal ??
    new Error(`${server.host} has no JMAP service at /.well-known/jmap. Give the full address of its JMAP session.`)
  );
}
