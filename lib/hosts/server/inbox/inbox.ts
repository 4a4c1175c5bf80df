import { BlockList, isIP } from 'node:net';
import { Addresses } from './addresses.ts';
import type { InboxLimits } from './limits.ts';
import { InboxStore } from './store.ts';

/** What the SMTP server and the route share. */
export interface Inbox {
  store: InboxStore;
  limits: InboxLimits;
  /** Null where every visitor sees all mail. */
  addresses: Addresses | null;
  /** Only pages on this machine may ask. */
  localOnly: boolean;
}

export interface Exposure {
  /** The IP address that the web server is bound to. */
  boundTo: string;
  behindProxy: boolean;
  /** The `--shared-inbox` flag. */
  shared: boolean;
}

const LOOPBACK = new BlockList();
LOOPBACK.addSubnet('127.0.0.0', 8, 'ipv4');
LOOPBACK.addAddress('::1', 'ipv6');

export function isLoopback(address: string): boolean {
  const version = isIP(address);
  return version !== 0 && LOOPBACK.check(address, version === 4 ? 'ipv4' : 'ipv6');
}

export function createInbox({ boundTo, behindProxy, shared }: Exposure, limits: InboxLimits): Inbox {
  // A proxy brings other people to a loopback port.
  const localOnly = isLoopback(boundTo) && !behindProxy;
  const store = new InboxStore(limits);
  // Old mail must go even when no one sends or looks.
  setInterval(() => store.prune(), 10_000).unref();
  return { store, limits, localOnly, addresses: localOnly || shared ? null : new Addresses(limits.keptMs) };
}
