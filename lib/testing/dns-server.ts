import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { createServer } from 'node:net';
import packet from 'dns-packet';

/** A name's TXT records, or its alias. */
type Entry = string | string[] | { cname: string };

/** A real authoritative DNS server on loopback, over UDP and TCP. It does not follow aliases itself. */
export async function startDnsServer() {
  const state = {
    zone: {} as Record<string, Entry>,
    mode: 'answer' as 'answer' | 'servfail' | 'silent',
    delay: 0,
    /** Changes each reply before it is sent. */
    amend: (reply, _query) => reply,
    questions: [] as { name: string; type: string; transport: string }[],
  };

  async function respond(query, transport) {
    const [{ name, type }] = query.questions;
    state.questions.push({ name, type, transport });
    const { mode, delay } = state;
    await new Promise((resolve) => setTimeout(resolve, delay));
    if (mode === 'silent') return null;
    const entry = state.zone[name.toLowerCase()];
    const txt = (record) => ({ name, type: 'TXT', ttl: 0, data: record.match(/.{1,255}/gs) ?? [''] });
    let answers = [];
    if (entry?.cname) answers = [{ name, type: 'CNAME', ttl: 0, data: entry.cname }];
    else if (entry !== undefined && type === 'TXT') answers = [entry].flat().map(txt);
    const plainRcode = entry === undefined ? 3 : 0;
    const rcode = mode === 'servfail' ? 2 : plainRcode;
    const flags = packet.AUTHORITATIVE_ANSWER | packet.RECURSION_AVAILABLE | rcode;
    const reply = { id: query.id, type: 'response', flags, questions: query.questions, answers: rcode ? [] : answers };
    return state.amend(reply, query);
  }

  const sockets = new Set();
  const tcp = createServer((socket) => {
    sockets.add(socket.on('error', () => {}));
    socket.on('data', async (data) => {
      const response = await respond(packet.streamDecode(data), 'tcp');
      if (response) socket.write(packet.streamEncode(response));
    });
  });
  await once(tcp.listen(0, '127.0.0.1'), 'listening');
  const { port } = tcp.address();

  let open = true;
  const udp = createSocket('udp4', async (data, peer) => {
    const response = await respond(packet.decode(data), 'udp');
    if (!response || !open) return;
    const whole = packet.encode(response);
    const truncated = { ...response, flags: response.flags | packet.TRUNCATED_RESPONSE, answers: [] };
    udp.send(whole.length > 512 ? packet.encode(truncated) : whole, peer.port, peer.address);
  });
  await once(udp.bind(port, '127.0.0.1'), 'listening');

  return Object.assign(state, {
    address: `127.0.0.1:${port}`,
    close() {
      if (open) udp.close();
      open = false;
      for (const socket of sockets) socket.destroy();
      tcp.close();
    },
  });
}
