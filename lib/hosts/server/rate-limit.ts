import { isIP } from 'node:net';
import { LRUCache } from 'lru-cache';

const MINUTE = 60_000;
const MOST_CLIENTS = 10_000;

/** One host can use a whole IPv6 /64, so that is what counts as a client. */
function network(address: string): string {
  // Without the prefix of IPv4 in IPv6, and without brackets or a port.
  const plain = address
    .replace(/^::ffff:(?=\d+\.)/i, '')
    .replace(/^\[(.*)\](?::\d+)?$/, '$1')
    .replace(/^([\d.]+):\d+$/, '$1');
  if (isIP(plain) !== 6) return plain.slice(0, 64);
  const [head = [], tail = []] = plain.split('::').map((half) => half.split(':').filter(Boolean));
  const groups = [...head, ...Array<string>(Math.max(0, 8 - head.length - tail.length)).fill('0'), ...tail];
  return groups
    .slice(0, 4)
    .map((group) => Number.parseInt(group, 16))
    .join(':');
}

/**
 * Who is asking. Each trusted proxy adds one address to the right of X-Forwarded-For; whatever
 * stands further left was written by the client and is ignored.
 */
export function clientOf(peer: string, forwardedFor: string | null, trustedProxies: number): string {
  const hops = [...(forwardedFor?.split(',').map((hop) => hop.trim()) ?? []), peer];
  return network(hops.at(-1 - trustedProxies) ?? peer);
}

/** A token bucket for each client. The function returns 0 when a request may go ahead, or the seconds to wait. */
export function rateLimiter(perMinute: number, clock: () => number = Date.now): (client: string) => number {
  const buckets = new LRUCache<string, { tokens: number; at: number }>({ max: MOST_CLIENTS });
  return (client) => {
    const now = clock();
    const last = buckets.get(client) ?? { tokens: perMinute, at: now };
    const tokens = Math.min(perMinute, last.tokens + (Math.max(0, now - last.at) * perMinute) / MINUTE);
    buckets.set(client, { tokens: tokens < 1 ? tokens : tokens - 1, at: now });
    return tokens < 1 ? Math.ceil(((1 - tokens) * 60) / perMinute) : 0;
  };
}
