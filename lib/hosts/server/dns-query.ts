// One question to one server. Node's own resolver hides the reply's flags, and so cannot tell a referral from "no record".
import { randomInt } from 'node:crypto';
import { createSocket } from 'node:dgram';
import { on, once } from 'node:events';
import { connect, isIPv6 } from 'node:net';
import packet, { type Query, type Reply } from 'dns-packet';
import type { DnsServer } from './dns-servers.ts';

/** The size of datagram that passes nearly every network unfragmented. */
const UDP_PAYLOAD = 1232;

function txtQuery(name: string, withEdns: boolean): Query {
  return {
    type: 'query',
    id: randomInt(65_536),
    flags: packet.RECURSION_DESIRED,
    questions: [{ name, type: 'TXT' }],
    additionals: withEdns ? [{ type: 'OPT', name: '.', udpPayloadSize: UDP_PAYLOAD }] : [],
  };
}

/** Null for octets that are not a reply to this query. */
function readReply(bytes: Buffer, query: Query): Reply | null {
  try {
    const reply = packet.decode<Reply>(bytes);
    if (reply.type !== 'response' || reply.id !== query.id) return null;
    const [echoed] = reply.questions;
    // A server that refuses a query need not repeat the question.
    if (!echoed) return reply.rcode === 'NOERROR' || reply.rcode === 'NXDOMAIN' ? null : reply;
    return echoed.type === 'TXT' && echoed.name.toLowerCase() === query.questions[0]?.name ? reply : null;
  } catch {
    return null;
  }
}

async function overUdp({ address, port }: DnsServer, query: Query, signal: AbortSignal): Promise<Reply> {
  const socket = createSocket(isIPv6(address) ? 'udp6' : 'udp4');
  try {
    // A connected socket takes datagrams from this server alone.
    socket.connect(port, address);
    await once(socket, 'connect', { signal });
    const datagrams = on(socket, 'message', { signal });
    socket.send(packet.encode(query));
    for await (const [datagram] of datagrams) {
      const reply = readReply(datagram, query);
      if (reply) return reply;
    }
    throw new Error('the socket was closed');
  } finally {
    socket.on('error', () => {}).close();
  }
}

async function overTcp({ address, port }: DnsServer, query: Query, signal: AbortSignal): Promise<Reply> {
  const socket = connect({ host: address, port, signal });
  socket.write(packet.streamEncode(query));
  let received = Buffer.alloc(0);
  // Leaving the loop closes the socket.
  for await (const chunk of socket) {
    received = Buffer.concat([received, chunk]);
    // Two octets of length come first.
    if (received.length >= 2 && received.length >= 2 + received.readUInt16BE(0)) break;
  }
  const reply = readReply(received.subarray(2), query);
  if (!reply || reply.flag_tc) throw new Error('its reply could not be read');
  return reply;
}

/** Asks for the TXT records of a lower-case name. Throws when no reply comes. */
export async function askForTxt(server: DnsServer, name: string, signal: AbortSignal): Promise<Reply> {
  let query = txtQuery(name, true);
  let reply = await overUdp(server, query, signal);
  if (reply.rcode === 'FORMERR' || reply.rcode === 'NOTIMP') {
    query = txtQuery(name, false);
    reply = await overUdp(server, query, signal);
  }
  return reply.flag_tc ? overTcp(server, query, signal) : reply;
}
