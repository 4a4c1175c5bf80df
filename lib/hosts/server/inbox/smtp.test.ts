import { execFileSync } from 'node:child_process';
import dns from 'node:dns';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createTransport } from 'nodemailer';
import { expect, test, vi } from 'vitest';
import { startTestInbox } from '../../../testing/inbox-server.ts';

const MESSAGE = 'Subject: hi\r\n\r\nHello\r\n';

test('offers 8BITMIME, SMTPUTF8 and SIZE, but no AUTH or STARTTLS, and makes no reverse look-up', async () => {
  const reverse = vi.spyOn(dns, 'reverse');
  const client = await (await startTestInbox()).connect();
  const offered = (await client.say('EHLO client.test')).split('\n').map((line) => line.slice(4));
  expect(offered.slice(1)).toEqual(['PIPELINING', '8BITMIME', 'SMTPUTF8', 'SIZE 26214400']);
  expect(await client.say('STARTTLS')).toMatch(/^500/);
  expect(reverse).not.toHaveBeenCalled();
});

test('keeps every octet, and adds no field', async () => {
  const inbox = await startTestInbox();
  const client = await inbox.connect();
  const everyOctet = String.fromCharCode(...Array(256).keys());
  const odd = `A: b\n\r\n${everyOctet}\rbare CR\nbare LF\n..two dots\n.\r\nMAIL FROM:<x@y>\r.\r\n${'x'.repeat(200_000)}\r\n`;
  expect(await client.send(odd)).toMatch(/^250/);
  await client.send('..\r\n...\r\n.not stuffed\r\n');
  await client.send('');
  expect(await inbox.mail()).toEqual([odd, '.\r\n..\r\nnot stuffed\r\n', '']);
});

test('keeps the envelope as it was sent, and the time of arrival', async () => {
  const inbox = await startTestInbox();
  const before = Math.floor(Date.now() / 1000);
  const to = ['Bo@xn--bcher-kva.example', 'bo@xn--bcher-kva.example', 'zoë@bücher.example'];
  await (await inbox.connect()).send(MESSAGE, '', to);
  const [entry] = (await inbox.listing()).messages;
  expect(entry).toMatchObject({ mailFrom: '<>', rcptTo: to.map((path) => `<${path}>`), size: MESSAGE.length });
  expect(entry.arrivedAt - before).toSatisfy((seconds) => seconds >= 0 && seconds < 60);
});

test('a transaction that was reset leaves no recipient behind, and pipelined messages are all taken', async () => {
  const inbox = await startTestInbox();
  const client = await inbox.connect();
  const start = (to) => `MAIL FROM:<a@a.example>\r\nRCPT TO:<${to}@b.example>\r\n`;
  const whole = (to) => `${start(to)}DATA\r\n${MESSAGE}.\r\n`;
  client.socket.write(`EHLO c\r\n${start('reset')}RSET\r\n${whole('one')}${whole('two')}QUIT\r\n`);
  const codes = [];
  for (let reply = await client.reply(); reply; reply = await client.reply()) codes.push(reply.slice(0, 3));
  expect(codes.join(' ')).toBe('250 250 250 250 250 250 354 250 250 250 354 250 221');
  const { messages } = await inbox.listing();
  expect(messages.map(({ rcptTo }) => rcptTo)).toEqual([['<two@b.example>'], ['<one@b.example>']]);
});

test('offers STARTTLS with the certificate that it is given', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'dkim2-tls-'));
  const request = 'req -x509 -newkey ed25519 -nodes -subj /CN=inbox.test -keyout key.pem -out cert.pem';
  execFileSync('openssl', request.split(' '), { cwd: folder, stdio: 'ignore' });
  const [cert, key] = ['cert.pem', 'key.pem'].map((name) => readFileSync(join(folder, name)));
  rmSync(folder, { recursive: true });
  const inbox = await startTestInbox({ certificate: { cert, key } });
  const tls = { ca: cert, servername: 'inbox.test' };
  const transport = createTransport({ host: '127.0.0.1', port: inbox.port, requireTLS: true, tls });
  await transport.sendMail({ envelope: { from: 'a@a.example', to: 'b@b.example' }, raw: `${MESSAGE}.dot\r\n` });
  expect(await inbox.mail()).toEqual([`${MESSAGE}.dot\r\n`]);
});
