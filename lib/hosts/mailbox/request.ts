import { secureUrl } from './server-url.ts';

const ANSWER_SECONDS = 20;

/** No answer could be read: the server is `unreachable`, or it answered and `cors` kept the answer from the page. */
export class NetworkError extends Error {
  constructor(
    readonly kind: 'cors' | 'unreachable',
    message: string,
  ) {
    super(message);
  }
}

/** The deadline is for the headers alone, since a large message may take long to download. */
async function fetchInTime(url: URL, init: RequestInit): Promise<Response> {
  const deadline = new AbortController();
  const timer = setTimeout(() => deadline.abort(), ANSWER_SECONDS * 1000);
  try {
    // No cookies, no password prompt, and no mail in the browser's cache.
    return await fetch(url, { ...init, credentials: 'omit', cache: 'no-store', signal: deadline.signal });
  } finally {
    clearTimeout(timer);
  }
}

/** A browser reports a CORS refusal and a dead server alike. A request that needs no CORS tells them apart. */
async function toNetworkError(url: URL, error: unknown): Promise<NetworkError> {
  if (error instanceof Error && error.name === 'AbortError')
    return new NetworkError(
      'unreachable',
      `${url.host} did not answer in ${ANSWER_SECONDS} seconds. Check its name and port, and any firewall on the way.`,
    );
  const isReachable = await fetchInTime(url, { method: 'HEAD', mode: 'no-cors' }).catch(() => false);
  if (!isReachable)
    return new NetworkError(
      'unreachable',
      `${url.host} could not be reached. Check its name and port, that it is running, and that your browser trusts its certificate: open ${url.origin} in a tab to see.`,
    );
  const origin = globalThis.location?.origin ?? 'this page';
  return new NetworkError(
    'cors',
    `${url.host} answers, but does not let this page read the answer (CORS). Its administrator must allow the origin ${origin} and the Authorization header, and answer OPTIONS without a sign-in.`,
  );
}

/** `fetch`, for a secure address only, with failures that name their cause. */
export async function request(address: string | URL, init: RequestInit = {}): Promise<Response> {
  const url = secureUrl(address);
  try {
    return await fetchInTime(url, init);
  } catch (error) {
    throw await toNetworkError(url, error);
  }
}
