import { once } from 'node:events';
import { createServer } from 'node:http';
import Provider from 'oidc-provider';

const SIGN_IN_PAGE =
  '<!doctype html><title>Sign in</title><a href="?answer=allow">Allow</a> <a href="?answer=deny">Deny</a>';

/** A real authorization server on loopback, which insists on PKCE. Its sign-in page has two links, Allow and Deny. */
export async function startOAuthServer({ registration = { enabled: false }, clients = [] } = {}) {
  const server = createServer();
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const url = `http://127.0.0.1:${server.address().port}`;
  const provider = new Provider(url, {
    clients,
    scopes: ['openid', 'urn:ietf:params:jmap:core', 'urn:ietf:params:jmap:mail', 'urn:ietf:params:jmap:submission'],
    pkce: { required: () => true },
    clientBasedCORS: () => true,
    findAccount: (_, accountId) => ({ accountId, claims: () => ({ sub: accountId }) }),
    ttl: { AccessToken: 600, Grant: 600, IdToken: 600, Interaction: 600, Session: 600 },
    renderError(context, { error }) {
      context.body = error;
    },
    features: {
      registration,
      devInteractions: { enabled: false },
      resourceIndicators: {
        getResourceServerInfo: () => ({ scope: 'urn:ietf:params:jmap:core urn:ietf:params:jmap:mail' }),
      },
    },
  });

  async function interact(request, response) {
    if (request.url.endsWith('deny'))
      return provider.interactionFinished(request, response, { error: 'access_denied' });
    if (!request.url.endsWith('allow')) return response.setHeader('content-type', 'text/html').end(SIGN_IN_PAGE);
    const { params } = await provider.interactionDetails(request, response);
    const grant = new provider.Grant({ accountId: 'bo', clientId: params.client_id });
    grant.addOIDCScope(params.scope);
    if (params.resource) grant.addResourceScope(params.resource, params.scope);
    const result = { login: { accountId: 'bo' }, consent: { grantId: await grant.save() } };
    return provider.interactionFinished(request, response, result);
  }

  const handle = provider.callback();
  server.on('request', (request, response) => {
    if (request.url.startsWith('/interaction/')) return interact(request, response);
    // oidc-provider leaves CORS for registration to whoever deploys it.
    if (request.url === '/reg') {
      response.setHeader('access-control-allow-origin', '*');
      response.setHeader('access-control-allow-headers', 'authorization, content-type');
      if (request.method === 'OPTIONS') return response.writeHead(204).end();
    }
    return handle(request, response);
  });

  return {
    url,
    /** What a valid Authorization header was granted; undefined for any other. */
    findToken: (authorization: string) => provider.AccessToken.find(authorization.replace('Bearer ', '')),
    close: () => server.close().closeAllConnections(),
  };
}
