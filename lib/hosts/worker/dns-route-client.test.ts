import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { dnsRoute } from '../server/dns-route.ts';
import { DnsRouteClient } from './dns-route-client.ts';

const NAME = 's._domainkey.a.example';

beforeEach(() => vi.useFakeTimers({ now: Date.UTC(2026, 11, 18, 9) }));
afterEach(() => {
  vi.useRealTimers();
  vi.unstubAllGlobals();
});

/** Answers with each response in turn, and returns the seconds at which it was asked. */
function serve(...responses) {
  const start = Date.now();
  const times = [];
  vi.stubGlobal('fetch', async () => {
    times.push((Date.now() - start) / 1000);
    return responses.shift() ?? Response.json({ records: ['p='] });
  });
  return times;
}

const refusal = (status, wait) => new Response('Later', { status, headers: wait ? { 'retry-after': wait } : {} });

async function settled(promise) {
  await vi.runAllTimersAsync();
  return promise;
}

test('500 names all get their records from a server that allows 300 a minute', async () => {
  const route = dnsRoute({ source: async (name) => ({ records: [name] }), rate: 300, trustedProxies: 0 });
  vi.stubGlobal('fetch', async (path) => {
    const { body, ...init } = await route(new URLSearchParams(path.split('?')[1]), '192.0.2.1', null);
    return new Response(body, init);
  });
  const start = Date.now();
  const client = new DnsRouteClient();
  const names = Array.from({ length: 500 }, (_, index) => `s._domainkey.d${index}.example`);
  const answers = await settled(Promise.all(names.map((name) => client.lookUp(name))));
  expect(answers).toEqual(names.map((name) => ({ records: [name] })));
  // The last 200 come at 5 a second.
  expect(Date.now() - start).toBe(40_000);
});

test.each([
  [429, '30', 30],
  [429, 'Fri, 18 Dec 2026 09:02:00 GMT', 120],
  [429, '0', 1],
  [429, null, 5],
  [503, '2', 2],
])('after status %i with Retry-After %j it waits %i seconds', async (status, header, seconds) => {
  const times = serve(refusal(status, header));
  expect(await settled(new DnsRouteClient().lookUp(NAME))).toEqual({ records: ['p='] });
  expect(times).toEqual([0, seconds]);
});

test('other names wait too, and listeners are told for as long as any does', async () => {
  const times = serve(refusal(429, '30'));
  const client = new DnsRouteClient();
  const told = [];
  client.subscribe(() => told.push(client.pauseSeconds()));
  const first = client.lookUp(NAME);
  await vi.advanceTimersByTimeAsync(10_000);
  await settled(Promise.all([first, client.lookUp(`t${NAME}`)]));
  expect(times).toEqual([0, 30, 30]);
  expect(told).toEqual([30, 30, 30, null]);
});

test.each([
  [Response.json({ error: 'SERVFAIL' }, { status: 502 }), { error: 'SERVFAIL' }],
  [refusal(503), { error: 'the debugger’s server answered with status 503' }],
  [Response.json({ records: [1] }), { error: 'the debugger’s server answered with status 200' }],
  [Response.json({ name: NAME, records: [], alias: 'b.example' }), { records: [], alias: 'b.example' }],
])('any other response is the answer: %#', async (response, answer) => {
  serve(response);
  expect(await new DnsRouteClient().lookUp(NAME)).toEqual(answer);
});
