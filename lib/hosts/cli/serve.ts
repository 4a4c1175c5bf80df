import { lookup } from 'node:dns/promises';
import { existsSync } from 'node:fs';
import { createSecureContext } from 'node:tls';
import { fileURLToPath } from 'node:url';
import { errorText } from '../../base/words.ts';
import { settingsFromEnvironment } from '../server/dns-route.ts';
import { limitsFromEnvironment } from '../server/inbox/limits.ts';
import type { Certificate } from '../server/inbox/smtp.ts';
import { listen } from '../server/listen.ts';
import { createApp } from '../server/server.ts';
import { loadSite } from '../server/site.ts';
import { stopOnSignal } from '../server/stop.ts';
import { readArguments, readPort } from './arguments.ts';
import { readOctets } from './files.ts';

const OPTIONS = {
  port: { type: 'string' },
  host: { type: 'string' },
  'smtp-port': { type: 'string' },
  'shared-inbox': { type: 'boolean' },
  'smtp-cert': { type: 'string' },
  'smtp-key': { type: 'string' },
} as const;

type ServeValues = ReturnType<typeof readArguments<typeof OPTIONS>>['values'];

async function readCertificate({ 'smtp-cert': cert, 'smtp-key': key }: ServeValues): Promise<Certificate | undefined> {
  if (cert === undefined && key === undefined) return undefined;
  if (cert === undefined || key === undefined) throw new Error('STARTTLS needs both --smtp-cert and --smtp-key.');
  const certificate = { cert: Buffer.from(await readOctets(cert)), key: Buffer.from(await readOctets(key)) };
  if (!certificate.cert.length || !certificate.key.length) throw new Error('--smtp-cert or --smtp-key is empty.');
  try {
    createSecureContext(certificate);
  } catch (error) {
    throw new Error(`--smtp-cert and --smtp-key must be a certificate and its key, in PEM: ${errorText(error)}`);
  }
  return certificate;
}

async function startInboxIfAsked(values: ServeValues, boundTo: string, behindProxy: boolean) {
  if (values['smtp-port'] === undefined) {
    const stray = (['shared-inbox', 'smtp-cert', 'smtp-key'] as const).find((name) => name in values);
    if (stray) throw new Error(`--${stray} needs --smtp-port.`);
    return undefined;
  }
  const { startInbox } = await import('../server/inbox/start.ts');
  return startInbox({
    port: readPort('--smtp-port', values['smtp-port']),
    boundTo,
    behindProxy,
    shared: values['shared-inbox'] ?? false,
    limits: limitsFromEnvironment(),
    certificate: await readCertificate(values),
  });
}

/** Who may see mail depends on the address, not on the name that was given for it. */
async function addressOf(host: string): Promise<string> {
  if (!host) throw new Error('--host is empty. Give 0.0.0.0 to serve other machines.');
  try {
    return (await lookup(host)).address;
  } catch (error) {
    throw new Error(`Cannot listen on ${host}: ${errorText(error)}`);
  }
}

export async function serve(args: string[]): Promise<number> {
  const { values, positionals } = readArguments(args, OPTIONS);
  if (positionals.length) throw new Error('serve takes no file. To check one, run: dkim2-debugger verify FILE');
  const { host = '127.0.0.1' } = values;
  const port = readPort('--port', values.port ?? (process.env.PORT || '3000'));
  const address = await addressOf(host);
  // The build puts the pages beside this file's bundle.
  const root = fileURLToPath(new URL('web', import.meta.url));
  if (!existsSync(root)) throw new Error('The pages have not been built. Run: npm run build');

  const site = loadSite(root);
  const settings = settingsFromEnvironment();
  const inbox = await startInboxIfAsked(values, address, settings.trustedProxies > 0);
  try {
    const server = createApp(site, settings, inbox?.route);
    const stopped = stopOnSignal(server);
    const shownHost = host.includes(':') ? `[${host}]` : host;
    const origin = `http://${shownHost}:${await listen(server, address, port, '--port')}`;
    process.stdout.write(`DKIM2 Debugger is at ${origin}/\n`);
    if (inbox) {
      const who = inbox.showsAllMail ? 'shows all of it' : 'gives each visitor an address';
      process.stdout.write(`It takes mail by SMTP on ${shownHost}:${inbox.port}, and ${origin}/inbox ${who}.\n`);
    }
    await stopped;
  } finally {
    inbox?.close();
  }
  return 0;
}
