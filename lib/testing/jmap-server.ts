import { once } from 'node:events';
import { createServer } from 'node:http';
import { json } from 'node:stream/consumers';

const MAIL = 'urn:ietf:params:jmap:mail';

const SESSION = {
  username: 'bo@reader.example',
  apiUrl: '/jmap/api',
  downloadUrl: '/jmap/download/{accountId}/{blobId}/{name}?type={type}',
  accounts: {
    calendar: { name: 'Calendar', accountCapabilities: {} },
    team: { name: 'Team', accountCapabilities: { [MAIL]: {} } },
    own: { name: 'Own', accountCapabilities: { [MAIL]: {} } },
  },
  primaryAccounts: { [MAIL]: 'own' },
};

/**
 * As much of a JMAP server as the tests of signing in need, on loopback. Reading mail is tested against a real one,
 * in e2e/cyrus.spec.ts. Change the fields of the result to change how it behaves.
 */
export async function startJmapServer() {
  const state = {
    /** Newest first. */
    mail: [] as { subject: string; octets: Uint8Array; size?: number }[],
    accepts: async (authorization: string) => authorization === 'Bearer good-token',
    allowsOrigins: true,
    sessionUrl: '/jmap/start',
    session: { ...SESSION },
    /** JSON documents that need no sign-in, by path. */
    published: {} as Record<string, object>,
    methodsCalled: new Set<string>(),
  };

  function answer({ methodCalls }) {
    for (const [name] of methodCalls) state.methodsCalled.add(name);
    const { accountId, position, limit } = methodCalls[0][1];
    const all = (accountId === 'own' ? state.mail : []).map(({ subject, octets, size = octets.length }, index) => {
      return { id: `M${index}`, blobId: `${index}`, size, subject, receivedAt: '2026-12-18T09:01:00Z', from: null };
    });
    const list = all.slice(position, position + limit);
    const methodResponses = [
      ['Email/query', { ids: list.map(({ id }) => id) }, 'query'],
      ['Email/get', { list: list.toReversed() }, 'get'],
    ];
    return { methodResponses };
  }

  const server = createServer(async (request, response) => {
    const { url, method, headers } = request;
    if (state.allowsOrigins) {
      response.setHeader('access-control-allow-origin', '*');
      response.setHeader('access-control-allow-headers', 'authorization, content-type');
    }
    if (method === 'OPTIONS') return response.writeHead(204).end();
    if (state.published[url])
      return response.setHeader('content-type', 'application/json').end(JSON.stringify(state.published[url]));
    if (url === '/.well-known/jmap') return response.writeHead(307, { location: state.sessionUrl }).end();
    if (!/^\/jmap\/(?:start|api|download)/.test(url)) return response.writeHead(404).end();
    if (!(await state.accepts(headers.authorization ?? ''))) return response.writeHead(401).end();
    if (url === '/jmap/start') return response.end(JSON.stringify(state.session));
    if (url === '/jmap/api') return response.end(JSON.stringify(answer(await json(request))));
    response.end(state.mail[url.split('/')[4]].octets);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return Object.assign(state, {
    url: `http://127.0.0.1:${server.address().port}`,
    close: () => server.close().closeAllConnections(),
  });
}
