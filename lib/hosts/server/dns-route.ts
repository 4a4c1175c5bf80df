import { cachedSource } from '../../protocol/keys/cache.ts';
import { isKeyName, type KeySource, normalizeName } from '../../protocol/keys/source.ts';
import { dnsSource } from './dns.ts';
import { wholeNumber } from './environment.ts';
import { clientOf, rateLimiter } from './rate-limit.ts';
import { jsonReply, type Reply } from './reply.ts';

export interface RouteSettings {
  source: KeySource;
  /** DNS queries a minute for each client. An answer from the cache is not counted. */
  rate: number;
  trustedProxies: number;
}

const MOST_IN_FLIGHT = 256;

export const settingsFromEnvironment = (): RouteSettings => ({
  source: dnsSource(),
  rate: wholeNumber('DKIM2_DNS_RATE', 1, 300),
  trustedProxies: wholeNumber('DKIM2_TRUSTED_PROXIES', 0, 0),
});

const tryLater = (status: number, error: string, seconds: number) =>
  jsonReply(status, { error }, { 'retry-after': `${seconds}` });

/** `GET /api/dns?name=...`, with `&fresh=1` to bypass the cache. */
export function dnsRoute({ source, rate, trustedProxies }: RouteSettings) {
  const secondsToWait = rateLimiter(rate);
  let inFlight = 0;
  const counted: KeySource = async (name) => {
    inFlight++;
    return source(name).finally(() => inFlight--);
  };
  const lookUp = cachedSource(counted, { answer: 30_000, failure: 0 });

  return async (query: URLSearchParams, peer: string, forwardedFor: string | null): Promise<Reply<string>> => {
    const name = normalizeName(query.get('name') ?? '');
    if (!isKeyName(name))
      return jsonReply(400, {
        error: 'name must be a DNS name with a _domainkey label, such as s1._domainkey.example.com',
      });
    const fresh = query.get('fresh') === '1';
    if (lookUp.mustAsk(name, fresh)) {
      if (inFlight >= MOST_IN_FLIGHT) return tryLater(503, 'the server has too many look-ups under way', 1);
      const wait = secondsToWait(clientOf(peer, forwardedFor, trustedProxies));
      if (wait) return tryLater(429, `past the limit of ${rate} look-ups a minute`, wait);
    }
    const answer = await lookUp(name, fresh);
    return jsonReply('error' in answer ? 502 : 200, { name, ...answer });
  };
}
