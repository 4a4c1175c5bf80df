import * as oauth from 'oauth4webapi';
import { OAUTH_REQUEST, oauthReason } from './oauth-request.ts';

/** For a server that takes any client id, as Stalwart does by default, or where an administrator has entered this one. */
export const DEFAULT_CLIENT_ID = 'dkim2-debugger';

export interface ClientSettings {
  redirectUri: string;
  clientId?: string;
  /** Lets a client register where not everyone may (RFC 7591 §3). */
  initialAccessToken?: string;
}

export interface ChosenClient {
  client: oauth.Client;
  /** Why the default id is used, if it is. */
  fallbackReason?: string;
}

// So that signing in again leaves no second client on the server.
const registered = new Map<string, oauth.Client>();

async function register(server: oauth.AuthorizationServer, settings: ClientSettings): Promise<oauth.Client> {
  if (!server.registration_endpoint) throw new Error('it offers no registration');
  const metadata = {
    client_name: 'DKIM2 Debugger',
    redirect_uris: [settings.redirectUri],
    grant_types: ['authorization_code'],
    response_types: ['code'],
    token_endpoint_auth_method: 'none',
  };
  const options = { ...OAUTH_REQUEST, initialAccessToken: settings.initialAccessToken || undefined };
  return oauth.processDynamicClientRegistrationResponse(
    await oauth.dynamicClientRegistrationRequest(server, metadata, options),
  );
}

/** The client id that the user gave, else a new registration, else the default id. */
export async function chooseClient(server: oauth.AuthorizationServer, settings: ClientSettings): Promise<ChosenClient> {
  if (settings.clientId) return { client: { client_id: settings.clientId } };
  try {
    const client = registered.get(server.issuer) ?? (await register(server, settings));
    registered.set(server.issuer, client);
    return { client };
  } catch (error) {
    if (settings.initialAccessToken)
      throw new Error(
        `The server did not register this page: ${oauthReason(error)}. Check the initial access token, or give a client id instead.`,
      );
    return { client: { client_id: DEFAULT_CLIENT_ID }, fallbackReason: oauthReason(error) };
  }
}

/** A server may issue a secret although none was asked for, and then expects it back. */
export function authenticationOf({ client_secret, token_endpoint_auth_method }: oauth.Client): oauth.ClientAuth {
  if (typeof client_secret !== 'string' || token_endpoint_auth_method === 'none') return oauth.None();
  if (token_endpoint_auth_method === 'client_secret_post') return oauth.ClientSecretPost(client_secret);
  return oauth.ClientSecretBasic(client_secret);
}
