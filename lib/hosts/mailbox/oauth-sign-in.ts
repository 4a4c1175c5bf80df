// The authorization code flow with PKCE (RFC 7636).
import { sha256 } from '@noble/hashes/sha2.js';
import * as oauth from 'oauth4webapi';
import { bytesToBase64Url } from '../../base/base64.ts';
import { textToBytes } from '../../base/octets.ts';
import { bearerToken, type Credentials } from './credentials.ts';
import { authenticationOf, type ClientSettings, chooseClient } from './oauth-client.ts';
import { discoverProvider } from './oauth-discovery.ts';
import { OAUTH_REQUEST, oauthReason } from './oauth-request.ts';
import { NetworkError } from './request.ts';
import { secureUrl } from './server-url.ts';

export interface OAuthSettings extends ClientSettings {
  issuer?: URL;
  scope?: string;
}

export interface PendingSignIn {
  /** Where to send the user. */
  url: URL;
  /** The answer that belongs to this sign-in carries the same `state`. */
  state: string;
  fallbackReason?: string;
  /** Takes the parameters with which the user came back to the redirect URI. */
  finish(answer: URLSearchParams): Promise<Credentials>;
}

// oauth4webapi's own function needs WebCrypto, which a page on plain HTTP lacks.
const challengeOf = (verifier: string): string => bytesToBase64Url(sha256(textToBytes(verifier)));

export async function beginSignIn(server: URL, settings: OAuthSettings): Promise<PendingSignIn> {
  const { metadata, scope, resource } = await discoverProvider(server, settings.issuer);
  if (!metadata.authorization_endpoint)
    throw new Error(`${metadata.issuer} has no sign-in page in its metadata. Use an API token or an app password.`);
  const url = secureUrl(metadata.authorization_endpoint);
  const { client, fallbackReason } = await chooseClient(metadata, settings);
  const [state, verifier] = [oauth.generateRandomState(), oauth.generateRandomCodeVerifier()];
  const parameters = {
    client_id: client.client_id,
    redirect_uri: settings.redirectUri,
    response_type: 'code',
    // A fragment is not sent to the server of this page, so that it does not even see the code.
    response_mode: metadata.response_modes_supported?.includes('fragment') ? 'fragment' : '',
    scope: settings.scope || scope,
    resource,
    state,
    code_challenge: challengeOf(verifier),
    code_challenge_method: 'S256',
  };
  for (const [name, value] of Object.entries(parameters)) if (value) url.searchParams.set(name, value);

  async function finish(answer: URLSearchParams): Promise<Credentials> {
    try {
      const response = await oauth.authorizationCodeGrantRequest(
        metadata,
        client,
        authenticationOf(client),
        oauth.validateAuthResponse(metadata, client, answer, state),
        settings.redirectUri,
        verifier,
        { ...OAUTH_REQUEST, additionalParameters: resource ? { resource } : {} },
      );
      return bearerToken((await oauth.processAuthorizationCodeResponse(metadata, client, response)).access_token);
    } catch (error) {
      if (error instanceof NetworkError) throw error;
      throw new Error(`The sign-in at ${url.host} did not succeed: ${oauthReason(error)}.`);
    }
  }

  return { url, state, fallbackReason, finish };
}
