import { once } from 'node:events';
import { createServer, request } from 'node:http';
import type { AddressInfo } from 'node:net';

/** An HTTP/1.1 proxy on loopback that holds each request for `delay` milliseconds, as a slow network does. */
export async function startSlowProxy(target: string, delay: number) {
  const requests: { path: string; at: number }[] = [];
  const server = createServer((incoming, outgoing) => {
    const { method, headers, url: path = '/' } = incoming;
    requests.push({ path, at: performance.now() });
    setTimeout(() => {
      const forwarded = request(new URL(path, target), { method, headers }, (reply) => {
        outgoing.writeHead(reply.statusCode ?? 502, reply.headers);
        reply.pipe(outgoing);
      });
      forwarded.on('error', () => outgoing.destroy()).end();
    }, delay);
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const stop = () => server.close().closeAllConnections();
  return { url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/`, requests, stop };
}
