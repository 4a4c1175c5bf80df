import { once } from 'node:events';
import { onTestFinished } from 'vitest';
import { INBOX_LIMITS } from '../hosts/server/inbox/limits.ts';
import { startInbox } from '../hosts/server/inbox/start.ts';
import { createApp } from '../hosts/server/server.ts';
import { offline } from '../protocol/keys/source.ts';
import { connectSmtp } from './smtp-client.ts';

/** An inbox and its route in this process, on loopback, until the test ends. */
export async function startTestInbox({ limits = {}, ...settings } = {}) {
  const inbox = await startInbox({
    port: 0,
    boundTo: '127.0.0.1',
    behindProxy: false,
    shared: false,
    limits: { ...INBOX_LIMITS, ...limits },
    ...settings,
  });
  const app = createApp(new Map(), { source: offline, rate: 1, trustedProxies: 0 }, inbox.route);
  await once(app.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => {
    inbox.close();
    app.close();
  });
  const url = `http://127.0.0.1:${app.address().port}/api/inbox`;

  function visitor(secret?: string) {
    const ask = (path = '', method = 'GET') =>
      fetch(url + path, { method, headers: secret ? { 'x-inbox-secret': secret } : {} });
    const listing = async () => (await ask()).json();
    const read = async ({ id }) => Buffer.from(await (await ask(`/${id}`)).arrayBuffer()).toString('latin1');
    /** Each message's octets, oldest first. */
    const mail = async () => Promise.all((await listing()).messages.reverse().map(read));
    return { ask, listing, mail };
  }

  return { url, port: inbox.port, visitor, ...visitor(), connect: () => connectSmtp(inbox.port) };
}
