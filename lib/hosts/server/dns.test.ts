import { afterEach, beforeEach, expect, test } from 'vitest';
import { startDnsServer } from '../../testing/dns-server.ts';
import { dnsSource } from './dns.ts';
import { readServers } from './dns-servers.ts';

const NAME = 's._domainkey.a.example';
let dns;
const lookUp = (deadline?: number) => dnsSource(dns.address, deadline)(NAME);

beforeEach(async () => {
  dns = await startDnsServer();
});
afterEach(() => dns.close());

test('joins the strings of each record, and keeps records apart', async () => {
  dns.zone[NAME] = [`p=${'A'.repeat(300)}`, 'v=spf1'];
  expect(await lookUp()).toEqual({ records: dns.zone[NAME] });
});

test('gets an answer too large for UDP over TCP', async () => {
  dns.zone[NAME] = `v=DKIM1; k=mldsa44; p=${'A'.repeat(1752)}`;
  expect(await lookUp()).toEqual({ records: [dns.zone[NAME]] });
  expect(dns.questions.map(({ transport }) => transport)).toEqual(['udp', 'tcp']);
});

test('follows aliases, and gives up on a loop', async () => {
  dns.zone = { [NAME]: { cname: 'b.example' }, 'b.example': { cname: 'c.example' }, 'c.example': 'p=AAAA' };
  expect(await lookUp()).toEqual({ records: ['p=AAAA'] });
  dns.zone['c.example'] = { cname: NAME };
  expect(await lookUp()).toEqual({ error: expect.stringContaining('loop') });
});

test('tells "no such record" from "could not ask"', async () => {
  expect(await lookUp()).toEqual({ records: [] });
  dns.zone[NAME] = [];
  expect(await lookUp()).toEqual({ records: [] });
  dns.mode = 'servfail';
  expect(await lookUp()).toEqual({ error: expect.stringContaining('SERVFAIL') });
  dns.mode = 'silent';
  expect(await lookUp(200)).toEqual({ error: expect.stringContaining('in time') });
  dns.close();
  expect(await lookUp()).toEqual({ error: expect.stringContaining('could not be reached') });
});

const [AUTHORITATIVE, RECURSIVE] = [0x400, 0x80];
const [FORMERR, SERVFAIL, NXDOMAIN, REFUSED] = [1, 2, 3, 5];
const NS = { name: 'a.example', type: 'NS', data: 'ns.a.example' };
const SOA = { name: 'a.example', type: 'SOA', data: { mname: 'ns.a.example', rname: 'x.a.example' } };
const txt = (name, data) => ({ name, type: 'TXT', data });
const replying = (changes) => {
  dns.amend = (reply) => ({ ...reply, answers: [], ...changes });
};

test('"no such name" and "no such record" are final after one question', async () => {
  dns.amend = (reply, query) => (query.questions[0].type === 'TXT' ? reply : { ...reply, flags: SERVFAIL });
  expect(await lookUp()).toEqual({ records: [] });
  dns.zone[NAME] = [];
  expect(await lookUp()).toEqual({ records: [] });
  expect(dns.questions.map(({ type }) => type)).toEqual(['TXT', 'TXT']);
});

test.each([
  ['SERVFAIL', { flags: SERVFAIL }],
  ['refused', { flags: REFUSED, questions: [] }],
  ['refers to other servers', { flags: 0, authorities: [NS] }],
  ['refers to other servers', { flags: RECURSIVE, authorities: [NS] }],
  ['refers to other servers', { flags: 0 }],
])('%s is temporary, and the next server is asked', async (error, reply) => {
  replying(reply);
  expect(await lookUp()).toEqual({ error: expect.stringContaining(error) });
  const second = await startDnsServer();
  second.zone[NAME] = 'p=AAAA';
  const answer = await dnsSource(`${dns.address}, 127.0.0.1:9,${second.address}`)(NAME);
  second.close();
  expect(answer).toEqual({ records: ['p=AAAA'] });
});

test.each([
  { flags: RECURSIVE, authorities: [SOA, NS] },
  { flags: RECURSIVE },
  { flags: AUTHORITATIVE, authorities: [NS] },
  { flags: RECURSIVE, answers: [txt('other.example', 'p=AAAA')] },
])('reply %# says that there is no record', async (reply) => {
  replying(reply);
  expect([await lookUp(), dns.questions.length]).toEqual([{ records: [] }, 1]);
});

test('an alias that leads to no record is named', async () => {
  dns.zone[NAME] = { cname: 'gone.example' };
  expect(await lookUp()).toEqual({ records: [], alias: 'gone.example' });
  replying({ flags: RECURSIVE | NXDOMAIN, answers: [{ name: NAME, type: 'CNAME', data: 'gone.example' }] });
  expect([await lookUp(), dns.questions.length]).toEqual([{ records: [], alias: 'gone.example' }, 3]);
});

test('takes an alias and its target from one reply', async () => {
  const alias = { name: NAME.toUpperCase(), type: 'CNAME', data: 'B.example' };
  replying({ flags: RECURSIVE, answers: [txt('b.example', 'p=AAAA'), alias] });
  expect([await lookUp(), dns.questions.length]).toEqual([{ records: ['p=AAAA'] }, 1]);
});

test('ignores a reply with another id or question', async () => {
  dns.amend = (reply) => ({ ...reply, id: reply.id ^ 1 });
  expect(await lookUp(150)).toEqual({ error: expect.stringContaining('in time') });
  replying({ questions: [{ name: 'other.example', type: 'TXT' }] });
  expect(await lookUp(150)).toEqual({ error: expect.stringContaining('in time') });
});

test('asks again when a datagram is lost, and without EDNS when that is not understood', async () => {
  dns.zone[NAME] = 'p=AAAA';
  dns.amend = (reply) => (dns.questions.length > 1 ? reply : null);
  expect(await lookUp()).toEqual({ records: ['p=AAAA'] });
  dns.amend = (reply, query) => (query.additionals.length ? { ...reply, flags: FORMERR, answers: [] } : reply);
  expect(await lookUp()).toEqual({ records: ['p=AAAA'] });
});

test.each([
  'dns.example',
  '127.0.0.1:0',
  '127.0.0.1:65536',
  '127.0.0.1:x',
  '::ffff:127.0.0.1:0',
  '[::1]:0',
  '[127.0.0.1]:53',
  '127.0.0.1,x',
])('refuses the setting %s', (servers) => {
  expect(() => dnsSource(servers)).toThrow('DKIM2_DNS_SERVERS');
});

test('reads each way to write a server', () => {
  expect(readServers('127.0.0.1 127.0.0.2:54,::1, [::1],[::ffff:127.0.0.1]:55')).toEqual([
    { address: '127.0.0.1', port: 53 },
    { address: '127.0.0.2', port: 54 },
    { address: '::1', port: 53 },
    { address: '::1', port: 53 },
    { address: '::ffff:127.0.0.1', port: 55 },
  ]);
});
