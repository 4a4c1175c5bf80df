import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import { dnsRoute, type RouteSettings } from './dns-route.ts';
import type { InboxRoute } from './inbox/route.ts';
import type { Reply } from './reply.ts';
import { SECURITY_HEADERS } from './security-headers.ts';
import type { Asset } from './site.ts';

type Site = ReadonlyMap<string, Asset>;

function send(response: ServerResponse, { status, headers, body }: Reply): void {
  const length = status === 304 ? {} : { 'content-length': Buffer.byteLength(body) };
  response.writeHead(status, {
    ...SECURITY_HEADERS,
    'content-type': 'text/plain; charset=utf-8',
    ...headers,
    ...length,
  });
  response.end(body);
}

function assetReply(site: Site, path: string, { headers }: IncomingMessage): Reply {
  const found = site.get(decodeURIComponent(path).replace(/(?<=.)\/$/, ''));
  const asset = found ?? site.get('/404');
  if (!asset) return { status: 404, headers: {}, body: 'Not found.\n' };
  if (found && headers['if-none-match'] === asset.headers.etag)
    return { status: 304, headers: asset.headers, body: '' };
  const { content, encoding } = asset.encoded(`${headers['accept-encoding']}`);
  return {
    status: found ? 200 : 404,
    headers: { ...asset.headers, ...(encoding && { 'content-encoding': encoding }) },
    body: content,
  };
}

/** Serves the built pages, the DNS route and, if one is given, the inbox's route. */
export function createApp(site: Site, settings: RouteSettings, inbox?: InboxRoute): Server {
  const lookUp = dnsRoute(settings);

  async function replyTo(request: IncomingMessage): Promise<Reply> {
    const { pathname, searchParams } = new URL(`http://localhost${request.url}`);
    if (inbox && /^\/api\/inbox(?:\/|$)/.test(pathname)) return inbox(pathname, request);
    if (request.method !== 'GET' && request.method !== 'HEAD')
      return { status: 405, headers: { allow: 'GET, HEAD' }, body: 'Only GET is served.\n' };
    if (pathname !== '/api/dns') return assetReply(site, pathname, request);
    const forwardedFor = request.headers['x-forwarded-for']?.toString() ?? null;
    return lookUp(searchParams, request.socket.remoteAddress ?? '', forwardedFor);
  }

  return createServer({ requestTimeout: 15_000, headersTimeout: 10_000 }, (request, response) => {
    replyTo(request)
      .then((reply) => send(response, reply))
      .catch(() => send(response, { status: 400, headers: {}, body: 'The request could not be read.\n' }));
  });
}
