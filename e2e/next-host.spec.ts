// The app as `next build && next start` serves it. `npm run test:next` builds it and runs this file.
import { spawn } from 'node:child_process';
import { createInterface } from 'node:readline';
import { SECURITY_HEADERS } from '../lib/hosts/server/security-headers.ts';
import { test as base, expect, expectResult, openDebugger, paste } from './fixtures.ts';
import { delivered } from './mail.ts';

const RATE = 20;

const test = base.extend({
  baseURL: async ({ dns }, use) => {
    const next = spawn(process.execPath, ['scripts/next.mjs', 'start', '--hostname', '127.0.0.1', '--port', '0'], {
      env: { ...process.env, DKIM2_DNS_SERVERS: dns.address, DKIM2_DNS_RATE: `${RATE}` },
      stdio: ['ignore', 'pipe', 'inherit'],
    });
    for await (const line of createInterface(next.stdout)) {
      const url = /http:\/\/127\.0\.0\.1:\d+/.exec(line)?.[0];
      if (!url) continue;
      await use(`${url}/`);
      break;
    }
    next.kill('SIGKILL');
  },
});

test.skip(process.env.npm_lifecycle_event !== 'test:next', 'It needs the build that `npm run test:next` makes.');

test('a paste is checked with keys from DNS, and the other pages work', async ({ page, dns }) => {
  await openDebugger(page);
  await paste(page, (await delivered(dns)).message);
  await expectResult(page, 'PASS');
  await page.goto('/lab');
  await expectResult(page, 'PASS');
  await page.goto('/inbox');
  await expect(page.getByRole('main')).toContainText('--smtp-port');
});

test('every response has the security headers, and only /mailbox may reach other origins', async ({ baseURL }) => {
  const { 'content-security-policy': plainPolicy, ...others } = SECURITY_HEADERS;
  for (const path of ['', 'learn/why', 'mailbox', 'missing', 'icon.svg', 'api/dns?name=s._domainkey.a.example']) {
    const headers = Object.fromEntries((await fetch(baseURL + path)).headers);
    expect(headers, path).toMatchObject(others);
    const policy = headers['content-security-policy'].replace(/ 'nonce-[\w+/=]+'/, '');
    if (path === 'mailbox') expect(policy).toContain("connect-src 'self' https:");
    else expect(policy, path).toBe(plainPolicy);
  }
  const worker = /\/workers\/[\w-]+\.js/.exec(await (await fetch(baseURL)).text())[0];
  expect((await fetch(new URL(worker, baseURL))).headers.get('cache-control')).toContain('immutable');
});

test('the DNS route has its rate limit, which a forged X-Forwarded-For does not lift', async ({ baseURL }) => {
  const statuses = [];
  for (let client = 0; client < RATE + 10; client++) {
    const headers = { 'x-forwarded-for': `192.0.2.${client}` };
    statuses.push((await fetch(`${baseURL}api/dns?name=s${client}._domainkey.a.example`, { headers })).status);
  }
  expect(statuses.slice(0, RATE)).toEqual(Array(RATE).fill(200));
  // The allowance refills while the test runs, so any one of the later requests may be let through.
  expect(statuses.slice(RATE)).toContain(429);
});
