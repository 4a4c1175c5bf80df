import * as oauth from 'oauth4webapi';
import { request } from './request.ts';

/** Options for each request of oauth4webapi. Its own HTTPS rule is off because `request` has one that allows loopback. */
export const OAUTH_REQUEST = {
  [oauth.allowInsecureRequests]: true,
  [oauth.customFetch]: (url: string, init: object) => request(url, init),
};

/** What an authorization server said was wrong, in its own words where it gave any. */
export function oauthReason(error: unknown): string {
  if (error instanceof oauth.ResponseBodyError || error instanceof oauth.AuthorizationResponseError)
    return error.error_description ? `${error.error_description} (${error.error})` : error.error;
  if (error instanceof oauth.WWWAuthenticateChallengeError) return `HTTP ${error.status}`;
  if (!(error instanceof Error)) return String(error);
  return error.cause instanceof Response ? `HTTP ${error.cause.status}` : error.message;
}
