import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import { dnsRoute, type RouteSettings } from './dns-route.ts';
import { type Asset, contentSecurityPolicy } from './site.ts';

const SECURITY_HEADERS = {
  'content-security-policy': contentSecurityPolicy(),
  'cross-origin-opener-policy': 'same-origin',
  'cross-origin-resource-policy': 'same-origin',
  'permissions-policy': 'camera=(), microphone=(), geolocation=()',
  'referrer-policy': 'no-referrer',
  'x-content-type-options': 'nosniff',
  'x-frame-options': 'DENY',
};

function send(
  response: ServerResponse,
  status: number,
  headers: Record<string, string>,
  body: string | Buffer = '',
): void {
  const length = status === 304 ? {} : { 'content-length': Buffer.byteLength(body) };
  response.writeHead(status, {
    ...SECURITY_HEADERS,
    'content-type': 'text/plain; charset=utf-8',
    ...headers,
    ...length,
  });
  response.end(body);
}

/** Serves the built pages and the one route. It keeps no state but a short DNS cache and the rate limits. */
export function createApp(site: ReadonlyMap<string, Asset>, settings: RouteSettings): Server {
  const lookUp = dnsRoute(settings);
  const handle = async (request: IncomingMessage, response: ServerResponse) => {
    if (request.method !== 'GET' && request.method !== 'HEAD')
      return send(response, 405, { allow: 'GET, HEAD' }, 'Only GET is served.\n');
    const url = new URL(`http://localhost${request.url}`);
    if (url.pathname === '/api/dns') {
      const forwardedFor = request.headers['x-forwarded-for']?.toString() ?? null;
      const { status, headers, body } = await lookUp(
        url.searchParams,
        request.socket.remoteAddress ?? '',
        forwardedFor,
      );
      return send(response, status, headers, body);
    }
    const found = site.get(decodeURIComponent(url.pathname).replace(/(?<=.)\/$/, ''));
    const asset = found ?? site.get('/404');
    if (!asset) return send(response, 404, {}, 'Not found.\n');
    if (found && request.headers['if-none-match'] === asset.headers.etag) return send(response, 304, asset.headers);
    const { content, encoding } = asset.encoded(`${request.headers['accept-encoding']}`);
    send(response, found ? 200 : 404, { ...asset.headers, ...(encoding && { 'content-encoding': encoding }) }, content);
  };
  return createServer({ requestTimeout: 15_000, headersTimeout: 10_000 }, (request, response) => {
    handle(request, response).catch(() => send(response, 400, {}, 'The request could not be read.\n'));
  });
}
