import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

/** The nginx lines of docs/mailbox.md, so that what the manual says is what is tested. */
function documentedLocation(cyrusPort: number): string {
  const manual = readFileSync(new URL('../../docs/mailbox.md', import.meta.url), 'utf8');
  const lines = /```nginx\n([^`]+)```/.exec(manual)?.[1];
  if (!lines) throw new Error('docs/mailbox.md has no nginx block.');
  // Each test serves the app on a port of its own.
  return lines.replace('127.0.0.1:8008', `127.0.0.1:${cyrusPort}`).replace('https://dkim2.example', '$http_origin');
}

/** Debian's Cyrus wants a sign-in for a CORS preflight, which browsers never send. Returns nginx's arguments. */
export function configureProxy(data: string, port: number, cyrusPort: number): string[] {
  const conf = join(data, 'nginx.conf');
  const temporary = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'];
  const lines = [
    'daemon off;',
    `pid ${data}/nginx.pid;`,
    'events {}',
    'http {',
    'access_log off;',
    ...temporary.map((name) => `${name}_temp_path ${data}/nginx-${name};`),
    `server { listen 127.0.0.1:${port};\n${documentedLocation(cyrusPort)} }`,
    '}',
  ];
  writeFileSync(conf, lines.join('\n'));
  return ['-e', 'stderr', '-c', conf];
}
