import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { createServer, type Socket } from 'node:net';
import packet from 'dns-packet';
import { listen } from './listen.ts';
import { answer, answerDatagram, readQuery, type Zone } from './zone-answer.ts';

const HOST = '127.0.0.1';

export interface ZoneServer {
  port: number;
  /** Replaces all the records. */
  publish(zone: Zone): void;
  close(): void;
}

/** Over TCP each message comes after its length, in two octets, and may arrive in pieces. */
function answerStream(socket: Socket, currentZone: () => Zone): void {
  let pending = Buffer.alloc(0);
  socket.on('error', () => socket.destroy());
  socket.on('data', (chunk) => {
    pending = Buffer.concat([pending, chunk]);
    while (pending.length >= 2 && pending.length >= 2 + pending.readUInt16BE()) {
      const end = 2 + pending.readUInt16BE();
      const query = readQuery(pending.subarray(2, end));
      pending = pending.subarray(end);
      if (query) socket.write(packet.streamEncode(answer(currentZone(), query)));
    }
  });
}

/** A DNS server for TXT records on loopback, over UDP and TCP. Port 0 picks a free one. */
export async function startZoneServer(wantedPort: number): Promise<ZoneServer> {
  let zone: Zone = {};
  const sockets = new Set<Socket>();
  const tcp = createServer((socket) => {
    sockets.add(socket.on('close', () => sockets.delete(socket)));
    answerStream(socket, () => zone);
  });
  const port = await listen(tcp, HOST, wantedPort, '--dns-port');
  const udp = createSocket('udp4', (message, peer) => {
    const query = readQuery(message);
    if (query) udp.send(answerDatagram(zone, query), peer.port, peer.address);
  });

  function close(): void {
    udp.close();
    tcp.close();
    for (const socket of sockets) socket.destroy();
  }

  try {
    await once(udp.bind(port, HOST), 'listening');
  } catch {
    close();
    // A port that is free for TCP may be taken for UDP.
    if (wantedPort === 0) return startZoneServer(0);
    throw new Error(`UDP port ${port} is in use. Pick another with --dns-port.`);
  }
  return {
    port,
    close,
    publish(records) {
      zone = records;
    },
  };
}
