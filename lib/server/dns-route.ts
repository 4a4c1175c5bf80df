import { cachedSource } from '../keys/cache.ts';
import { isKeyName, type KeySource, normalizeName } from '../keys/source.ts';
import { dnsSource } from './dns.ts';
import { clientOf, rateLimiter } from './rate-limit.ts';

export interface RouteSettings {
  source: KeySource;
  /** Requests a minute for each client. */
  rate: number;
  trustedProxies: number;
}

export interface Reply {
  status: number;
  headers: Record<string, string>;
  body: string;
}

const MOST_IN_FLIGHT = 256;

function wholeNumber(name: string, least: number, fallback: number): number {
  const value = process.env[name]?.trim();
  if (!value) return fallback;
  if (/^\d+$/.test(value) && Number(value) >= least) return Number(value);
  throw new Error(`${name} must be a whole number from ${least}, not “${value}”.`);
}

export const settingsFromEnvironment = (): RouteSettings => ({
  source: dnsSource(),
  rate: wholeNumber('DKIM2_DNS_RATE', 1, 300),
  trustedProxies: wholeNumber('DKIM2_TRUSTED_PROXIES', 0, 0),
});

const reply = (status: number, content: object, headers: Record<string, string> = {}): Reply => ({
  status,
  headers: { 'content-type': 'application/json; charset=utf-8', 'cache-control': 'no-store', ...headers },
  body: JSON.stringify(content),
});

/** `GET /api/dns?name=...`, with `&fresh=1` to bypass the cache. */
export function dnsRoute({ source, rate, trustedProxies }: RouteSettings) {
  const secondsToWait = rateLimiter(rate);
  let inFlight = 0;
  const bounded: KeySource = async (name) => {
    if (inFlight >= MOST_IN_FLIGHT) return { error: 'the server has too many look-ups under way' };
    inFlight++;
    return source(name).finally(() => inFlight--);
  };
  const lookUp = cachedSource(bounded, { answer: 30_000, failure: 0 });

  return async (query: URLSearchParams, peer: string, forwardedFor: string | null): Promise<Reply> => {
    const wait = secondsToWait(clientOf(peer, forwardedFor, trustedProxies));
    if (wait) return reply(429, { error: `past the limit of ${rate} look-ups a minute` }, { 'retry-after': `${wait}` });
    const name = normalizeName(query.get('name') ?? '');
    if (!isKeyName(name))
      return reply(400, {
        error: 'name must be a DNS name with a _domainkey label, such as s1._domainkey.example.com',
      });
    const answer = await lookUp(name, query.get('fresh') === '1');
    return reply('error' in answer ? 502 : 200, { name, ...answer });
  };
}
