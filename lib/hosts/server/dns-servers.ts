import { getServers } from 'node:dns';
import { isIP, isIPv4, isIPv6 } from 'node:net';

export interface DnsServer {
  address: string;
  port: number;
}

const DNS_PORT = 53;

/** `192.0.2.1`, `192.0.2.1:5353`, `2001:db8::1` or `[2001:db8::1]:5353`; null for anything else. */
function readServer(text: string): DnsServer | null {
  if (isIP(text)) return { address: text, port: DNS_PORT };
  const [, bracketed, plain, digits] = /^(?:\[(.+)\]|([^:]+))(?::(\d+))?$/.exec(text) ?? [];
  const port = digits === undefined ? DNS_PORT : Number(digits);
  if (port < 1 || port > 65_535) return null;
  if (bracketed && isIPv6(bracketed)) return { address: bracketed, port };
  return plain && isIPv4(plain) ? { address: plain, port } : null;
}

/** The servers of a comma-separated list, or the system's when it is empty. */
export function readServers(setting = ''): DnsServer[] {
  const given = setting.split(/[,\s]+/).filter(Boolean);
  if (!given.length) return getServers().flatMap((text) => readServer(text) ?? []);
  return given.map((text) => {
    const server = readServer(text);
    if (server) return server;
    throw new Error(
      `DKIM2_DNS_SERVERS must list IP addresses with optional ports, such as 127.0.0.1:5353 or [::1]:5353, not “${text}”.`,
    );
  });
}
