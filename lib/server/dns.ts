import { Resolver } from 'node:dns/promises';
import type { KeyAnswer, KeySource } from '../keys/source.ts';

const TRY_MILLISECONDS = 1500;
const DEADLINE_MILLISECONDS = 5000;
const MOST_ALIASES = 8;

const REASONS: Record<string, string> = {
  ETIMEOUT: 'the DNS server did not answer in time',
  ECANCELLED: 'the DNS server did not answer in time',
  ESERVFAIL: 'the DNS server reported a failure (SERVFAIL)',
  EREFUSED: 'the DNS server refused the question',
  ECONNREFUSED: 'the DNS server could not be reached',
};

const codeOf = (error: unknown): string => (error as NodeJS.ErrnoException).code ?? 'unknown';

/** An empty list when DNS says that there is nothing; throws when it could not be asked. */
const orNothing = <Item>(question: Promise<Item[]>): Promise<Item[]> =>
  question.catch((error: unknown) => {
    if (codeOf(error) === 'ENOTFOUND' || codeOf(error) === 'ENODATA') return [];
    throw error;
  });

/** A recursive server follows a CNAME for us. An authoritative one, as at a hackathon table, may not. */
async function resolveTxt(resolver: Resolver, name: string): Promise<KeyAnswer> {
  let current = name;
  for (let aliases = 0; aliases <= MOST_ALIASES; aliases++) {
    const records = await orNothing(resolver.resolveTxt(current));
    if (records.length) return { records: records.map((strings) => strings.join('')) };
    const [target] = await orNothing(resolver.resolveCname(current));
    if (!target) return { records: [] };
    current = target;
  }
  return { error: `its CNAMEs loop, or are more than ${MOST_ALIASES} deep` };
}

/** TXT look-ups at `servers`, a comma-separated list of `address:port`, or else at the system's resolver. */
export function dnsSource(servers = process.env.DKIM2_DNS_SERVERS, deadline = DEADLINE_MILLISECONDS): KeySource {
  const list = servers?.split(/[,\s]+/).filter(Boolean) ?? [];
  // One resolver for each look-up, since cancelling ends all of a resolver's questions.
  const open = () => {
    const resolver = new Resolver({ timeout: TRY_MILLISECONDS, tries: 3 });
    if (list.length) resolver.setServers(list);
    return resolver;
  };
  try {
    // Node does not check a port's range, and aborts the process on 0.
    const ports = list.flatMap((server) => /^(?:[\d.]+|\[.*\]):(\d+)$/.exec(server)?.[1] ?? []).map(Number);
    if (ports.some((port) => port < 1 || port > 65_535)) throw new RangeError();
    open();
  } catch {
    throw new Error(
      `DKIM2_DNS_SERVERS must list IP addresses with optional ports, such as 127.0.0.1:5353, not “${servers}”.`,
    );
  }
  return async (name) => {
    const resolver = open();
    const timer = setTimeout(() => resolver.cancel(), deadline);
    try {
      return await resolveTxt(resolver, name);
    } catch (error) {
      return { error: REASONS[codeOf(error)] ?? `the look-up failed (${codeOf(error)})` };
    } finally {
      clearTimeout(timer);
    }
  };
}
