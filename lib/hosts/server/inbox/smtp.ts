import type { Server } from 'node:net';
import type { Readable } from 'node:stream';
import { SMTPServer, type SMTPServerEnvelope } from 'smtp-server';
import { envelopeFault } from '../../../mail/envelope.ts';
import { localPartOf } from './addresses.ts';
import { limitConnections } from './connections.ts';
import './exact-input.ts';
import type { Inbox } from './inbox.ts';
import { readMessage } from './read-message.ts';
import { refusal } from './refusal.ts';
import { EVERYONE, type Owner } from './store.ts';

export interface Certificate {
  cert: Buffer;
  key: Buffer;
}

const FULL = 'The inbox is full; clear it on the /inbox page, or try again later';

// smtp-server's own list merges recipients that differ only in case. DKIM2 tells them apart.
const recipients = new WeakMap<SMTPServerEnvelope, Set<string>>();

const ownerOf = ({ addresses }: Inbox, path: string): Owner => (addresses ? localPartOf(path) : EVERYONE);

function declaredSize({ mailFrom }: SMTPServerEnvelope): number {
  if (!mailFrom) return 0;
  return mailFrom.args ? Number(mailFrom.args.SIZE ?? 0) : 0;
}

/** Returns the reason if the recipient is refused. */
function addRecipient(inbox: Inbox, envelope: SMTPServerEnvelope, path: string): Error | null {
  const paths = recipients.get(envelope) ?? new Set();
  const owner = ownerOf(inbox, path);
  if (envelopeFault({ rcptTo: [path] })) return refusal(501, 'Bad recipient address syntax');
  if (paths.size >= inbox.limits.recipients) return refusal(452, 'Too many recipients');
  if (inbox.addresses && !inbox.addresses.isOpen(owner))
    return refusal(550, 'No such address here; open the /inbox page to get one');
  if (!inbox.store.hasRoom(owner, declaredSize(envelope))) return refusal(452, FULL);
  recipients.set(envelope, paths.add(path));
  return null;
}

/** Returns the text of the 250 reply, or throws the refusal. */
async function receive(inbox: Inbox, envelope: SMTPServerEnvelope, stream: Readable, server: Server): Promise<string> {
  const { store, limits } = inbox;
  const mailFrom = `<${envelope.mailFrom ? envelope.mailFrom.address : ''}>`;
  const rcptTo = [...(recipients.get(envelope) ?? [])];
  const octets = await readMessage(stream, store, limits.messageBytes);
  // The inbox is kept in memory, so nobody could read mail that ends after the server began to stop.
  if (!server.listening) throw refusal(421, 'Server shutting down');
  if (octets === 'too large') throw refusal(552, `The message is larger than ${limits.messageBytes} octets`);
  const owners = rcptTo.map((path) => ownerOf(inbox, path));
  const entry = octets !== 'no room' && store.add(octets, { mailFrom, rcptTo }, owners);
  if (!entry) throw refusal(452, FULL);
  return `Kept ${entry.size} octets for the /inbox page`;
}

/** A server that puts mail in the inbox and does nothing else with it. It is not listening yet. */
export function createSmtpServer(inbox: Inbox, certificate?: Certificate): SMTPServer {
  const smtp: SMTPServer = new SMTPServer({
    ...certificate,
    name: 'inbox.test',
    banner: 'DKIM2 Debugger',
    // Without a certificate, the package would offer STARTTLS with one whose private key is public.
    disabledCommands: ['AUTH', 'WIZ', 'SHELL', 'KILL', ...(certificate ? [] : ['STARTTLS'])],
    disableReverseLookup: true,
    logger: false,
    size: inbox.limits.messageBytes,
    socketTimeout: inbox.limits.idleMs,
    closeTimeout: 1000,
    maxCommandLength: 2048,
    // These two answer on a later tick. If they do not, the package stalls on pipelined messages.
    onMailFrom({ address }, _session, callback) {
      const fault = envelopeFault({ mailFrom: `<${address}>` });
      setImmediate(callback, fault ? refusal(501, 'Bad sender address syntax') : null);
    },
    onRcptTo({ address }, { envelope }, callback) {
      setImmediate(callback, addRecipient(inbox, envelope, `<${address}>`));
    },
    onData(stream, { envelope }, callback) {
      receive(inbox, envelope, stream, smtp.server).then((text) => callback(null, text), callback);
    },
  });
  limitConnections(smtp, inbox.limits);
  // A client's broken connection or failed handshake is reported here, and must not end the process.
  smtp.on('error', () => {});
  return smtp;
}
