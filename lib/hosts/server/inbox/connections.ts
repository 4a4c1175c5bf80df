import type { SMTPServer } from 'smtp-server';
import { clientOf } from '../rate-limit.ts';
import type { InboxLimits } from './limits.ts';
import { refusal } from './refusal.ts';

// Connections that are being told 421 need sockets too. Past this many of them, the rest are closed without a reply.
const MOST_BEING_REFUSED = 500;

/** Bounds how many connections there are, and how long each lasts however slowly it keeps talking. */
export function limitConnections(smtp: SMTPServer, limits: InboxLimits): void {
  smtp.server.maxConnections = limits.connections + MOST_BEING_REFUSED;
  const admitted = new Map<string, { client: string; deadline: NodeJS.Timeout }>();

  function hangUp(id: string): void {
    const connection = [...smtp.connections].find(({ session }) => session.id === id);
    connection?.send(421, 'This connection has been open too long');
  }

  smtp.onConnect = ({ id, remoteAddress }, callback) => {
    const client = clientOf(remoteAddress, null, 0);
    const own = [...admitted.values()].filter((other) => other.client === client);
    if (admitted.size >= limits.connections || own.length >= limits.connectionsPerClient)
      return callback(refusal(421, 'Too many connections; try again shortly'));
    admitted.set(id, { client, deadline: setTimeout(hangUp, limits.connectionMs, id).unref() });
    callback();
  };

  smtp.onClose = ({ id }) => {
    clearTimeout(admitted.get(id)?.deadline);
    admitted.delete(id);
  };
}
