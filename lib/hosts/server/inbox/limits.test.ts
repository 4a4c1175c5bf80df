import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { startTestInbox } from '../../../testing/inbox-server.ts';

const ofSize = (size) => `${'x'.repeat(size - 2)}\r\n`;
const code = (reply) => reply.slice(0, 3);

test('a message past the size limit gets 552, declared or not, and the connection goes on', async () => {
  const inbox = await startTestInbox({ limits: { messageBytes: 1000 } });
  const client = await inbox.connect();
  expect(code(await client.send(ofSize(1001)))).toBe('552');
  expect(code(await client.send(ofSize(5_000_000)))).toBe('552');
  expect(code(await client.say('MAIL FROM:<a@a.example> SIZE=1001'))).toBe('552');
  expect(code(await client.send(ofSize(1000)))).toBe('250');
  expect(await inbox.mail()).toEqual([ofSize(1000)]);
});

test.each([{ messages: 2 }, { totalBytes: 299 }])('a full inbox gets 452 until it is cleared: %o', async (limits) => {
  const inbox = await startTestInbox({ limits });
  const client = await inbox.connect();
  const send = async () => code(await client.send(ofSize(100)));
  expect([await send(), await send(), await send()]).toEqual(['250', '250', '452']);
  expect(await inbox.mail()).toHaveLength(2);
  await inbox.ask('', 'DELETE');
  expect(await send()).toBe('250');
});

test('old mail is dropped, which makes room', async () => {
  const inbox = await startTestInbox({ limits: { messages: 1, keptMs: 300 } });
  const client = await inbox.connect();
  expect(code(await client.send(ofSize(10)))).toBe('250');
  await sleep(350);
  expect(await inbox.mail()).toEqual([]);
  expect(code(await client.send(ofSize(10)))).toBe('250');
});

test('one recipient too many gets 452', async () => {
  const client = await (await startTestInbox({ limits: { recipients: 2 } })).connect();
  expect(code(await client.begin('', ['a@x.example', 'b@x.example', 'c@x.example']))).toBe('452');
  expect(code(await client.say('DATA'))).toBe('354');
});

test.each(['destroy', 'resetAndDestroy', 'end'])(
  'a message still arriving counts against the memory; after %s it is gone, and its room is free',
  async (abort) => {
    const inbox = await startTestInbox({ limits: { totalBytes: 1000 } });
    const [quitter, other] = [await inbox.connect(), await inbox.connect()];
    const declare = async () => {
      await other.say('EHLO c');
      await other.say('MAIL FROM:<> SIZE=1000');
      return code(await other.say('RCPT TO:<b@b.example>'));
    };
    await quitter.begin();
    quitter.socket.write(ofSize(900));
    await expect.poll(declare, { timeout: 20_000 }).toBe('452');
    quitter.socket[abort]();
    await expect.poll(declare, { timeout: 20_000 }).toBe('250');
    expect(await inbox.mail()).toEqual([]);
    expect(code(await other.send(ofSize(1000)))).toBe('250');
  },
);

test.each([{ connections: 2 }, { connectionsPerClient: 2 }])('one connection too many gets 421: %o', async (limits) => {
  const inbox = await startTestInbox({ limits });
  const clients = [await inbox.connect(), await inbox.connect(), await inbox.connect()];
  expect(clients.map(({ greeting }) => code(greeting))).toEqual(['220', '220', '421']);
  clients[0].socket.destroy();
  await expect.poll(async () => code((await inbox.connect()).greeting), { timeout: 20_000 }).toBe('220');
});

test('a silent client gets 421, and so in the end does one that keeps talking', async () => {
  const silent = await (await startTestInbox({ limits: { idleMs: 1000 } })).connect();
  expect(await silent.reply()).toMatch(/^421 Timeout/);
  const talker = await (await startTestInbox({ limits: { connectionMs: 500 } })).connect();
  let reply = '250';
  while (code(reply) === '250') reply = await talker.say('NOOP');
  expect(reply).toMatch(/^421 .*too long/);
});

test('survives a flood of 200 clients, and keeps exactly what it said that it had accepted', async () => {
  const inbox = await startTestInbox({ limits: { messages: 60, totalBytes: 4_000_000 } });
  const accepted = [];
  const replies = new Set();
  const flood = async (_, index) => {
    const client = await inbox.connect();
    replies.add(code(client.greeting));
    for (let round = 0; round < 10 && code(client.greeting) === '220'; round++) {
      const message = `Subject: ${index} ${round}\r\n\r\n${ofSize(50_000)}`;
      const reply = code(await client.send(message));
      replies.add(reply);
      if (reply === '250') accepted.push(message);
    }
    client.socket.destroy();
  };
  await Promise.all(Array.from({ length: 200 }, flood));
  expect([...replies].sort()).toEqual(['220', '250', '421', '452']);
  expect(accepted).toHaveLength(60);
  expect((await inbox.mail()).sort()).toEqual(accepted.sort());
  await inbox.ask('', 'DELETE');
  expect(code(await (await inbox.connect()).send(ofSize(4_000_000)))).toBe('250');
});
