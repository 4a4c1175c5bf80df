import { afterEach, beforeEach, expect, test } from 'vitest';
import { startDnsServer } from '../testing/dns-server.ts';
import { dnsSource } from './dns.ts';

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

test.each(['dns.example', '127.0.0.1:0', '127.0.0.1:65536', '127.0.0.1:x'])('refuses the setting %s', (servers) => {
  expect(() => dnsSource(servers)).toThrow('DKIM2_DNS_SERVERS');
});
