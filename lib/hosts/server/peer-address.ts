// Next does not tell a route who is connected, and passes on whatever X-Forwarded-For the client wrote.
import { randomUUID } from 'node:crypto';
import { subscribe } from 'node:diagnostics_channel';
import type { IncomingMessage } from 'node:http';

/**
 * Has Node note the address of each request's peer, and returns the function that reads it. The note is a header whose
 * name no client can guess. On a host that has no Node server, every peer is unknown.
 */
export function watchPeers(): (headers: Headers) => string {
  const name = `x-peer-${randomUUID()}`;
  subscribe('http.server.request.start', (message) => {
    const { request } = message as { request: IncomingMessage };
    request.headers[name] = request.socket.remoteAddress;
  });
  return (headers) => headers.get(name) ?? 'unknown';
}
