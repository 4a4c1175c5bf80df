import { spawn } from 'node:child_process';
import { createInterface } from 'node:readline';

/** Runs a built `serve` on a free loopback port. By default its resolver is the discard port, where nothing listens. */
export async function startApp(environment: Record<string, string> = {}, command = 'dist/cli.js') {
  const child = spawn(process.execPath, [command, 'serve', '--port', '0'], {
    env: { ...process.env, DKIM2_DNS_SERVERS: '127.0.0.1:9', ...environment },
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  for await (const line of createInterface(child.stdout)) {
    return { url: line.slice(line.indexOf('http')), stop: () => child.kill('SIGKILL') };
  }
  throw new Error('The server did not start. Has `npm run build` been run?');
}
