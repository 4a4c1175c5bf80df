import { connect } from 'node:net';
import { createInterface } from 'node:readline';

/** A bare SMTP conversation on loopback, for sending what mail libraries would mend or refuse. */
export async function connectSmtp(port: number) {
  const socket = connect({ port, host: '127.0.0.1', noDelay: true });
  const reader = createInterface({ input: socket, crlfDelay: Number.POSITIVE_INFINITY });
  const lines = reader.on('error', () => reader.close())[Symbol.asyncIterator]();

  /** The next reply, or '' if the connection has closed. */
  async function reply(): Promise<string> {
    const { value = '' } = await lines.next().catch(() => ({ value: '' }));
    return value[3] === '-' ? `${value}\n${await reply()}` : value;
  }

  function say(line: string): Promise<string> {
    socket.write(`${line}\r\n`);
    return reply();
  }

  /** Goes as far as DATA. Returns the 354 reply, or the refusal that came before it. */
  async function begin(from = 'ann@author.example', to = ['bo@reader.example']): Promise<string> {
    for (const line of ['EHLO client.test', `MAIL FROM:<${from}>`, ...to.map((path) => `RCPT TO:<${path}>`)]) {
      const answer = await say(line);
      if (!answer.startsWith('250')) return answer;
    }
    return say('DATA');
  }

  /** Sends `wire` with no dot-stuffing, one octet to a character, and then the final dot. */
  async function send(wire: string, from?: string, to?: string[]): Promise<string> {
    const answer = await begin(from, to);
    if (!answer.startsWith('354')) return answer;
    socket.write(Buffer.from(wire, 'latin1'));
    return say('.');
  }

  return { socket, greeting: await reply(), reply, say, begin, send };
}
