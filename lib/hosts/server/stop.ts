import { once } from 'node:events';
import type { Server } from 'node:http';
import type { Socket } from 'node:net';

// Process managers kill a server 10 seconds after SIGTERM.
const GRACE_MILLISECONDS = 5000;

/** Resolves at SIGINT or SIGTERM. From then on the server takes no connection, and open requests get a little time. */
export async function stopOnSignal(server: Server): Promise<void> {
  const sockets = new Set<Socket>();
  server.on('connection', (socket) => sockets.add(socket.on('close', () => sockets.delete(socket))));
  await Promise.race([once(process, 'SIGINT'), once(process, 'SIGTERM')]);
  server.close();
  // `close` waits for a connection that has never sent a request, and browsers open those ahead of time.
  for (const socket of sockets) if (!socket.bytesRead) socket.destroy();
  // A client that stalls must not keep the process alive.
  setTimeout(() => process.exit(), GRACE_MILLISECONDS).unref();
}
