import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { createApp } from '../../lib/hosts/server/server.ts';
import { loadSite } from '../../lib/hosts/server/site.ts';
import { offline } from '../../lib/protocol/keys/source.ts';
import { precompress } from '../precompress.ts';

const FILES = {
  'next.config.mjs': `export default { output: 'export', agentRules: false, turbopack: { root: ${JSON.stringify(process.cwd())} } };`,
  'app/layout.js':
    'export default function Layout({ children }) { return <html lang="en"><body>{children}</body></html>; }',
  'app/page.js': 'export default function Page() { return <p>Empty</p>; }',
};

/** Builds a Next app with one empty page, and serves it as the debugger is served. */
export async function serveEmptyPage(): Promise<{ url: string; stop(): void }> {
  // Inside the checkout, so that it finds Next.
  const folder = mkdtempSync('.empty-page-');
  try {
    mkdirSync(join(folder, 'app'));
    for (const [name, content] of Object.entries(FILES)) writeFileSync(join(folder, name), content);
    execFileSync(process.execPath, ['scripts/next.mjs', 'build', folder], { stdio: 'pipe' });
    await precompress(join(folder, 'out'));
    const server = createApp(loadSite(join(folder, 'out')), { source: offline, rate: 1, trustedProxies: 0 }).listen(
      0,
      '127.0.0.1',
    );
    await once(server, 'listening');
    return {
      url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/`,
      stop: () => server.close().closeAllConnections(),
    };
  } finally {
    rmSync(folder, { recursive: true });
  }
}
