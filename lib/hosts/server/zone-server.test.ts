import { createSocket } from 'node:dgram';
import { Resolver } from 'node:dns/promises';
import { expect, onTestFinished, test } from 'vitest';
import { startZoneServer } from './zone-server.ts';

test("answers Node's resolver, over TCP for a large key, and outlives a datagram that is not DNS", async () => {
  const server = await startZoneServer(0);
  onTestFinished(server.close);
  const junk = createSocket('udp4');
  await new Promise((resolve) => junk.send('junk', server.port, '127.0.0.1', () => junk.close(resolve)));
  const resolver = new Resolver();
  resolver.setServers([`127.0.0.1:${server.port}`]);
  const ask = (name) =>
    resolver.resolveTxt(name).then(
      (records) => records.map((strings) => strings.join('')),
      ({ code }) => code,
    );

  const large = `p=${'A'.repeat(3000)}`;
  server.publish({
    'two._domainkey.a.example': ['p=1', 'p=2'],
    'large._domainkey.a.example': [large],
    'no.example': [],
  });
  expect(await ask('TWO._domainkey.a.example')).toEqual(['p=1', 'p=2']);
  expect(await ask('large._domainkey.a.example')).toEqual([large]);
  expect([await ask('no.example'), await ask('_domainkey.a.example')]).toEqual(['ENOTFOUND', 'ENODATA']);
  server.publish({ 'two._domainkey.a.example': ['p=3'] });
  expect(await ask('two._domainkey.a.example')).toEqual(['p=3']);
  await expect(startZoneServer(server.port)).rejects.toThrow(/in use.*--dns-port/);
});
