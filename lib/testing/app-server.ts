import { spawn } from 'node:child_process';
import { createInterface } from 'node:readline';

/**
 * Runs a built `serve` on a free port, and returns its address on loopback. By default its resolver is the discard
 * port, where nothing listens. With `--smtp-port` among the flags, `smtpPort` is the port that was bound.
 */
export async function startApp(
  environment: Record<string, string> = {},
  command = 'dist/cli.js',
  flags: string[] = [],
) {
  const child = spawn(process.execPath, [command, 'serve', '--port', '0', ...flags], {
    env: { ...process.env, DKIM2_DNS_SERVERS: '127.0.0.1:9', ...environment },
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const ports: number[] = [];
  for await (const line of createInterface(child.stdout)) {
    ports.push(Number(/:(\d+)[/,]/.exec(line)?.[1]));
    if (ports.length < (flags.includes('--smtp-port') ? 2 : 1)) continue;
    return { url: `http://127.0.0.1:${ports[0]}/`, smtpPort: ports[1], child, stop: () => child.kill('SIGKILL') };
  }
  throw new Error('The server did not start. Has `npm run build` been run?');
}
