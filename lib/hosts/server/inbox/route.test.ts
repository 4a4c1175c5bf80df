import { once } from 'node:events';
import { get } from 'node:http';
import { expect, test } from 'vitest';
import { startTestInbox } from '../../../testing/inbox-server.ts';
import { createInbox } from './inbox.ts';
import { INBOX_LIMITS } from './limits.ts';

async function statusWith(url, headers) {
  const [response] = await once(get(url, { headers }), 'response');
  return response.resume().statusCode;
}

async function twoVisitors(limits = {}) {
  const inbox = await startTestInbox({ behindProxy: true, limits });
  const [ann, bo] = await Promise.all(
    ['a', 'b'].map(async (letter) => {
      const visitor = inbox.visitor(letter.repeat(32));
      return { ...visitor, address: `${(await visitor.listing()).localPart}@inbox.test` };
    }),
  );
  return { inbox, ann, bo, client: await inbox.connect() };
}

test.each([
  ['127.0.0.1', false, false, 'all mail, local'],
  ['127.8.0.1', false, false, 'all mail, local'],
  ['::1', false, true, 'all mail, local'],
  ['127.0.0.1', true, false, 'own mail'],
  ['0.0.0.0', false, false, 'own mail'],
  ['::', false, false, 'own mail'],
  ['192.0.2.1', false, false, 'own mail'],
  ['0.0.0.0', false, true, 'all mail'],
])('bound to %s, proxy %s, shared %s: %s', (boundTo, behindProxy, shared, expected) => {
  const { addresses, localOnly } = createInbox({ boundTo, behindProxy, shared }, INBOX_LIMITS);
  expect(`${addresses ? 'own' : 'all'} mail${localOnly ? ', local' : ''}`).toBe(expected);
});

test('on loopback, only a loopback Host is answered, and no proxy', async () => {
  const { url } = await startTestInbox();
  for (const host of ['localhost:3000', '127.0.0.1', '[::1]:80']) expect(await statusWith(url, { host })).toBe(200);
  for (const host of ['other.example', '127.0.0.1.other.example', 'localhost.other.example:3000']) {
    expect([await statusWith(url, { host }), await statusWith(`${url}/id`, { host })]).toEqual([403, 403]);
  }
  expect(await statusWith(url, { 'x-forwarded-for': '192.0.2.1' })).toBe(403);
});

test('a visitor cannot list, read or clear the mail of another, even knowing its address and id', async () => {
  const { inbox, ann, bo, client } = await twoVisitors();
  await client.send('for Ann\r\n', '', [ann.address]);
  await client.send('for both\r\n', '', [bo.address, ann.address.toUpperCase().replace(/@.*/, '+tag@any.example')]);
  expect(await bo.mail()).toEqual(['for both\r\n']);
  const { id } = (await ann.listing()).messages.at(-1);
  const guesser = inbox.visitor(ann.address.split('@')[0].repeat(2));
  const statuses = await Promise.all([bo, guesser, inbox].map(async ({ ask }) => (await ask(`/${id}`)).status));
  expect(statuses).toEqual([404, 404, 400]);
  await bo.ask('', 'DELETE');
  expect([await bo.mail(), await ann.mail()]).toEqual([[], ['for Ann\r\n', 'for both\r\n']]);
});

test('a visitor is not told the addresses of the other recipients', async () => {
  const { ann, bo, client } = await twoVisitors();
  const tagged = ann.address.replace('@', '+tag@');
  await client.send('for both\r\n', '', [bo.address, ann.address, tagged]);
  const [forAnn, forBo] = [await ann.listing(), await bo.listing()];
  expect(forAnn.messages).toMatchObject([{ rcptTo: [`<${ann.address}>`, `<${tagged}>`], hiddenRecipients: 1 }]);
  expect(forBo.messages).toMatchObject([{ rcptTo: [`<${bo.address}>`], hiddenRecipients: 2 }]);
  expect(JSON.stringify(forAnn)).not.toContain(forBo.localPart);
});

test('an address that no page gave out gets 550', async () => {
  const { client } = await twoVisitors();
  for (const to of ['someone@inbox.test', '*@inbox.test']) expect(await client.begin('', [to])).toMatch(/^550/);
});

test.each([{ messagesPerAddress: 1 }, { bytesPerAddress: 9 }])('a full address blocks no other: %o', async (limits) => {
  const { ann, bo, client } = await twoVisitors(limits);
  const sendTo = async ({ address }) => (await client.send('text\r\n', '', [address])).slice(0, 3);
  expect([await sendTo(ann), await sendTo(ann), await sendTo(bo)]).toEqual(['250', '452', '250']);
});

test('a list is sent again only when it has changed, and a message is never served as a page', async () => {
  const inbox = await startTestInbox();
  const known = { 'if-none-match': (await inbox.ask()).headers.get('etag') };
  expect(await statusWith(inbox.url, known)).toBe(304);
  await (await inbox.connect()).send('<html>\r\n');
  expect(await statusWith(inbox.url, known)).toBe(200);
  const { headers } = await inbox.ask(`/${(await inbox.listing()).messages[0].id}`);
  expect(Object.fromEntries(headers)).toMatchObject({
    'content-type': 'application/octet-stream',
    'x-content-type-options': 'nosniff',
    'cache-control': 'no-store',
  });
});
