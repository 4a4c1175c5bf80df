import { type ChildProcess, execFileSync, spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { createServer } from 'node:net';
import { userInfo } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { listen } from '../../lib/hosts/server/listen.ts';
import { configureCyrus } from './configure.ts';
import { configureProxy } from './proxy.ts';

const USER = 'bo';

async function freePorts() {
  const holders = [createServer(), createServer(), createServer()];
  const [http = 0, lmtp = 0, proxy = 0] = await Promise.all(holders.map((one) => listen(one, '127.0.0.1', 0, '')));
  for (const holder of holders) holder.close();
  return { http, lmtp, proxy };
}

async function waitUntilAnswering(url: string): Promise<void> {
  for (let tries = 0; tries < 300; tries++) {
    if (await fetch(url, { signal: AbortSignal.timeout(5000) }).catch(() => null)) return;
    await sleep(100);
  }
  throw new Error(`Nothing answers at ${url}: Cyrus or nginx did not start.`);
}

/** Ends its whole process group, so that no worker outlives it. */
async function stopServer(server: ChildProcess): Promise<void> {
  if (!server.pid) return;
  try {
    process.kill(-server.pid, 'SIGKILL');
  } catch {
    // The whole group has ended already.
  }
  if (server.exitCode === null && !server.signalCode) await once(server, 'exit');
}

function environmentFor(root: string, runAs: string) {
  const architectures = readdirSync(join(root, 'usr/lib')).filter((name) => name.includes('-linux-'));
  const libraries = architectures.flatMap((name) => [join(root, 'usr/lib', name), join(root, 'lib', name)]);
  return { ...process.env, CYRUS_USER: runAs, LD_LIBRARY_PATH: libraries.join(':') };
}

/** Starts the Cyrus and nginx that are unpacked at `root` on loopback, with one user. They write only below `data`. */
export async function startCyrus(root: string, data: string) {
  const ports = await freePorts();
  const [password, tokenKey] = [randomBytes(12).toString('hex'), randomBytes(32).toString('base64')];
  const cyrusArguments = configureCyrus(root, data, ports, tokenKey);
  const proxyArguments = configureProxy(data, ports.proxy, ports.http);
  // Cyrus refuses to run as root.
  const runAs = process.getuid?.() === 0 ? 'nobody' : userInfo().username;
  const env = environmentFor(root, runAs);
  const addUser = ['-p', '-c', '-f', join(data, 'sasldb'), '-u', 'cyrus.test', USER];
  execFileSync(join(root, 'usr/sbin/saslpasswd2'), addUser, { env, input: password });
  execFileSync('chown', ['-R', runAs, data]);

  const servers = [
    spawn(join(root, 'usr/lib/cyrus/bin/master'), cyrusArguments, { env, stdio: 'inherit', detached: true }),
    spawn(join(root, 'usr/sbin/nginx'), proxyArguments, { env, stdio: 'inherit', detached: true }),
  ];
  const stop = () => Promise.all(servers.map(stopServer));
  const [directUrl, url] = [`http://127.0.0.1:${ports.http}`, `http://127.0.0.1:${ports.proxy}`];
  await Promise.all([directUrl, url].map(waitUntilAnswering)).catch(async (error) => {
    await stop();
    throw error;
  });
  return { settings: { url, directUrl, lmtpPort: ports.lmtp, user: USER, password, tokenKey }, stop };
}
