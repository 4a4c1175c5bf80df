import { once } from 'node:events';
import { afterEach, expect, test } from 'vitest';
import { startDnsServer } from '../../testing/dns-server.ts';
import { dnsSource } from './dns.ts';
import { dnsRoute } from './dns-route.ts';
import { clientOf, rateLimiter } from './rate-limit.ts';
import { createApp } from './server.ts';

const NAME = 's._domainkey.a.example';
const toClose = [];
afterEach(() => {
  for (const server of toClose.splice(0)) server.close();
});

async function start(settings = {}) {
  const dns = await startDnsServer();
  dns.zone[NAME] = 'p=AAAA';
  const resolver = { source: dnsSource(dns.address, 3000) };
  const app = createApp(new Map(), {
    source: (name) => resolver.source(name),
    rate: 10_000,
    trustedProxies: 0,
    ...settings,
  });
  await once(app.listen(0, '127.0.0.1'), 'listening');
  toClose.push(dns, app);
  const get = async (query, headers = {}) => {
    const response = await fetch(`http://127.0.0.1:${app.address().port}/api/dns?${query}`, { headers });
    return { status: response.status, wait: response.headers.get('retry-after'), ...(await response.json()) };
  };
  return { dns, resolver, get };
}

test('answers for key and policy names, and for no other', async () => {
  const { dns, get } = await start();
  expect(await get('name=S._domainkey.A.example.')).toMatchObject({ status: 200, name: NAME, records: ['p=AAAA'] });
  expect(await get('name=_domainkey.a.example')).toMatchObject({ status: 200, records: [] });
  dns.questions.length = 0;
  for (const name of [
    '',
    'a.example',
    'x_domainkey.a.example',
    's._domainkey',
    'a..b._domainkey.a.example',
    'a%20b._domainkey.a.example',
    `${'a'.repeat(64)}._domainkey.a.example`,
  ]) {
    expect((await get(`name=${name}`)).status, name).toBe(400);
  }
  expect(dns.questions).toEqual([]);
});

test('shares look-ups in flight, caches them, and lets a refetch past the cache', async () => {
  const { dns, get } = await start();
  dns.delay = 200;
  await Promise.all(Array.from({ length: 10 }, () => get(`name=${NAME}`)));
  dns.zone[NAME] = 'p=BBBB';
  expect([(await get(`name=${NAME}`)).records, dns.questions.length]).toEqual([['p=AAAA'], 1]);
  expect((await get(`name=${NAME}&fresh=1`)).records).toEqual(['p=BBBB']);
  expect((await get(`name=${NAME}`)).records).toEqual(['p=BBBB']);
});

test('limits each client behind a proxy, whatever the client itself claims', async () => {
  const { get } = await start({ rate: 2, trustedProxies: 1 });
  const from = (forwarded) => get(`name=${NAME}&fresh=1`, { 'x-forwarded-for': forwarded });
  expect([(await from('192.0.2.1')).status, (await from('a, 192.0.2.1')).status]).toEqual([200, 200]);
  expect(await from('b, 192.0.2.1')).toMatchObject({ status: 429, wait: '30' });
  expect((await from('192.0.2.2')).status).toBe(200);
});

test('only a question that reaches DNS is counted', async () => {
  const { dns, get } = await start({ rate: 2 });
  const statuses = async (...queries) =>
    (await Promise.all(queries.map((query) => get(query)))).map(({ status }) => status);
  dns.delay = 50;
  expect(await statuses(`name=${NAME}`, `name=${NAME}`, `name=${NAME}`, 'name=bad')).toEqual([200, 200, 200, 400]);
  expect(await statuses(`name=t${NAME}`)).toEqual([200]);
  expect(await statuses(`name=u${NAME}`, `name=${NAME}&fresh=1`)).toEqual([429, 429]);
  expect(await statuses(`name=${NAME}`, `name=t${NAME}`)).toEqual([200, 200]);
});

test('a server with too many look-ups under way says when to try again', async () => {
  const route = dnsRoute({ source: () => new Promise(() => {}), rate: 1000, trustedProxies: 0 });
  const ask = (number) => route(new URLSearchParams({ name: `n${number}${NAME}` }), '192.0.2.1', null);
  for (let number = 0; number < 256; number++) void ask(number);
  expect(await ask(256)).toMatchObject({ status: 503, headers: { 'retry-after': '1' } });
});

test('a client is its peer address unless proxies are trusted, and an IPv6 /64 is one client', () => {
  expect(clientOf('::ffff:192.0.2.9', '192.0.2.1', 0)).toBe('192.0.2.9');
  expect(clientOf('2001:db8::1', null, 0)).toBe(clientOf('x', '[2001:DB8:0:0:ffff::2]:443', 1));
  expect(clientOf('2001:db8:0:1::1', null, 0)).not.toBe(clientOf('2001:db8::1', null, 0));
});

test('a limited client is served again as time passes', () => {
  let now = 0;
  const wait = rateLimiter(1, () => now);
  expect([wait('a'), wait('a')]).toEqual([0, 60]);
  now = 60_000;
  expect(wait('a')).toBe(0);
});

test('answers every request while the resolver is slow, failing, silent and gone, and then recovers', async () => {
  const { dns, resolver, get } = await start();
  const load = async (phase) => {
    const replies = await Promise.all(
      Array.from({ length: 100 }, (_, index) => get(`name=${phase}${index % 50}._domainkey.a.example`)),
    );
    return [...new Set(replies.map(({ status }) => status))];
  };
  dns.delay = 50;
  expect(await load('slow')).toEqual([200]);
  dns.mode = 'servfail';
  expect(await load('down')).toEqual([502]);
  dns.mode = 'silent';
  expect(await load('down')).toEqual([502]);
  dns.close();
  expect(await load('down')).toEqual([502]);
  const revived = await startDnsServer();
  toClose.push(revived);
  resolver.source = dnsSource(revived.address);
  expect(await load('down')).toEqual([200]);
});
