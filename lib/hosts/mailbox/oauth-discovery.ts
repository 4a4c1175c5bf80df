import * as oauth from 'oauth4webapi';
import { quoted } from '../../base/words.ts';
import { OAUTH_REQUEST } from './oauth-request.ts';
import { NetworkError } from './request.ts';
import { secureUrl } from './server-url.ts';
import { MAIL_CAPABILITY } from './session.ts';

/** In order of preference: the first set that the server knows is asked for. */
const SCOPE_SETS = [['urn:ietf:params:jmap:core', MAIL_CAPABILITY], ['urn:ietf:params:oauth:scope:mail'], ['openid']];

export interface Provider {
  metadata: oauth.AuthorizationServer;
  scope: string;
  /** The mail server's name for itself (RFC 8707), if it publishes one. */
  resource?: string;
}

/** RFC 9728: a mail server may say that another server signs its users in. Most do not. */
async function describeResource(server: URL): Promise<oauth.ResourceServer | null> {
  try {
    const response = await oauth.resourceDiscoveryRequest(server, OAUTH_REQUEST);
    return await oauth.processResourceDiscoveryResponse(server, response);
  } catch (error) {
    if (error instanceof NetworkError && error.kind === 'unreachable') throw error;
    return null;
  }
}

/** Null if there is no metadata in the place that `algorithm` names. */
async function readMetadata(issuer: URL, algorithm: 'oauth2' | 'oidc'): Promise<oauth.AuthorizationServer | null> {
  const response = await oauth.discoveryRequest(issuer, { ...OAUTH_REQUEST, algorithm });
  const copy = response.clone();
  const metadata = await copy.json().catch(() => null);
  const claimed: unknown = metadata?.issuer;
  if (!response.ok || typeof claimed !== 'string') return null;
  if (!URL.canParse(claimed) || new URL(claimed).href !== issuer.href)
    throw new Error(
      `${issuer.host} calls itself ${quoted(claimed)} in its OAuth metadata. Give that address as the authorization server, or correct the server’s own URL in its settings.`,
    );
  return oauth.processDiscoveryResponse(issuer, response);
}

/** RFC 8414 first, and then OpenID Connect Discovery. */
async function describeIssuer(issuer: URL): Promise<oauth.AuthorizationServer> {
  let refusal: NetworkError | null = null;
  for (const algorithm of ['oauth2', 'oidc'] as const) {
    try {
      const metadata = await readMetadata(issuer, algorithm);
      if (metadata) return metadata;
    } catch (error) {
      if (!(error instanceof NetworkError) || error.kind !== 'cors') throw error;
      refusal = error;
    }
  }
  const otherwise = 'Use an API token or an app password, or name its authorization server under “OAuth settings”.';
  if (refusal) throw new Error(`${refusal.message} Or it may have no OAuth at all. ${otherwise}`);
  throw new Error(`${issuer.host} publishes no OAuth metadata. ${otherwise}`);
}

/** Finds out how to sign in to a mail server. `issuer` is its authorization server, if the user named one. */
export async function discoverProvider(server: URL, issuer?: URL): Promise<Provider> {
  const origin = new URL(server.origin);
  const resource = await describeResource(origin);
  const metadata = await describeIssuer(issuer ?? secureUrl(resource?.authorization_servers?.[0] ?? origin));
  if (metadata.code_challenge_methods_supported?.includes('S256') === false)
    throw new Error(`${metadata.issuer} does not offer PKCE with S256. Use an API token or an app password.`);
  const supported = [...(resource?.scopes_supported ?? []), ...(metadata.scopes_supported ?? [])];
  const known = SCOPE_SETS.map((scopes) => scopes.filter((scope) => supported.includes(scope)));
  return { metadata, resource: resource?.resource, scope: known.find(({ length }) => length)?.join(' ') ?? '' };
}
