import { bytesToBase64 } from '../../base/base64.ts';
import { textToBytes } from '../../base/octets.ts';
import { NetworkError, request } from './request.ts';

export interface Credentials {
  kind: 'token' | 'password';
  /** The value of the Authorization header. */
  authorization: string;
}

/** The server does not take the credentials, or no longer does. The user must sign in again. */
export class SignInError extends Error {}

export function bearerToken(text: string): Credentials {
  const token = text.trim().replace(/^Bearer\s+/i, '');
  if (!/^[!-~]+$/.test(token)) throw new Error('A token is one word of ASCII characters. Copy it again.');
  return { kind: 'token', authorization: `Bearer ${token}` };
}

export const appPassword = (user: string, password: string): Credentials => ({
  kind: 'password',
  authorization: `Basic ${bytesToBase64(textToBytes(`${user.trim()}:${password}`))}`,
});

const REFUSALS = {
  token: 'refused the token: it has expired, was revoked, or is wrong. Sign in again, or paste a new token.',
  password: 'refused the user name or password. Check both. An account with two-step sign-in needs an app password.',
};

/** A request with the user's credentials. Throws if they are refused. */
export async function requestAs(credentials: Credentials, url: URL, json?: object): Promise<Response> {
  const headers = { authorization: credentials.authorization };
  const init = json
    ? { method: 'POST', headers: { ...headers, 'content-type': 'application/json' }, body: JSON.stringify(json) }
    : { headers };
  const response = await request(url, init).catch((error: unknown) => {
    if (!(error instanceof NetworkError) || error.kind !== 'cors') throw error;
    const caveat = `If that is so already, the ${credentials.kind} may be wrong or expired: some servers send their refusal without CORS headers.`;
    throw new NetworkError('cors', `${error.message} ${caveat}`);
  });
  // A browser drops the Authorization header when it follows a redirect to another origin.
  if (response.status === 401 && new URL(response.url).origin !== url.origin)
    throw new Error(`${url.host} redirects to ${response.url}. If you trust that address, give it as the server.`);
  if (response.status === 401) throw new SignInError(`${url.host} ${REFUSALS[credentials.kind]}`);
  if (response.status === 403)
    throw new Error(`${url.host} does not let this ${credentials.kind} read mail (HTTP 403). Give it that permission.`);
  return response;
}
