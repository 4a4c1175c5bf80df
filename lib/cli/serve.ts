import { once } from 'node:events';
import { existsSync } from 'node:fs';
import type { AddressInfo } from 'node:net';
import { fileURLToPath } from 'node:url';
import { errorText } from '../base/words.ts';
import { settingsFromEnvironment } from '../server/dns-route.ts';
import { createApp } from '../server/server.ts';
import { loadSite } from '../server/site.ts';
import { readArguments } from './arguments.ts';

export async function serve(args: string[]): Promise<number> {
  const { values, positionals } = readArguments(args, { port: { type: 'string' }, host: { type: 'string' } });
  const { port = process.env.PORT || '3000', host = '127.0.0.1' } = values;
  if (positionals.length) throw new Error('serve takes no file. To check one, run: dkim2-debugger verify FILE');
  if (!/^\d{1,5}$/.test(port) || Number(port) > 65_535)
    throw new Error(`--port must be a number up to 65535, not “${port}”.`);
  if (!host) throw new Error('--host is empty. Give 0.0.0.0 to serve other machines.');
  // The build puts the pages beside this file's bundle.
  const root = fileURLToPath(new URL('web', import.meta.url));
  if (!existsSync(root)) throw new Error('The pages have not been built. Run: npm run build');

  const server = createApp(loadSite(root), settingsFromEnvironment()).listen(Number(port), host);
  await once(server, 'listening').catch((error: NodeJS.ErrnoException) => {
    throw new Error(
      error.code === 'EADDRINUSE'
        ? `Port ${port} is in use. Pick another with --port.`
        : `Cannot listen on ${host}: ${errorText(error)}`,
    );
  });
  const { port: bound } = server.address() as AddressInfo;
  process.stdout.write(`DKIM2 Debugger is at http://${host.includes(':') ? `[${host}]` : host}:${bound}/\n`);
  for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => server.close());
  await once(server, 'close');
  return 0;
}
