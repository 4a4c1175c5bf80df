// The built command, as scripts run it.
import { createHash } from 'node:crypto';
import { truncateSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { addFields, appendLines } from '../../lab/edit.ts';
import { startApp } from '../../testing/app-server.ts';
import { TIME, twoHops } from '../../testing/chains.ts';
import { run, scratchFolder } from '../../testing/command.ts';
import { startDnsServer } from '../../testing/dns-server.ts';

const { folder, file } = scratchFolder();

const signed = await twoHops({}, { edit: appendLines('caf\xe9') });
const good = file('good.eml', signed.message);
const bad = file('bad.eml', addFields('Evil\x1b[2J')(appendLines('more')(signed.message)));
const keys = file('keys.json', JSON.stringify(signed.records));
const CHECK = ['--offline', '--keys', keys, '--now', `${TIME}`];

test('verify exits 0 for a pass and 1 for anything else', async () => {
  expect(await run(['verify', good, ...CHECK])).toMatchObject({
    status: 0,
    out: expect.stringMatching(/^PASS\n/),
    errors: '',
  });
  const failed = await run(['verify', bad, ...CHECK]);
  expect([failed.status, failed.out.includes('body-appended'), failed.out.includes('\x1b')]).toEqual([1, true, false]);
  expect(await run(['verify', good, '--offline', '--now', '2026-12-18T09:00Z'])).toMatchObject({
    status: 1,
    out: expect.stringMatching(/^TEMPERROR/),
  });
  expect((await run(['verify', good, ...CHECK], { env: { FORCE_COLOR: '1' } })).out).toContain('\x1b[32mPASS');
});

test('verify reads standard input, takes the envelope, and prints JSON alone', async () => {
  const { out } = await run(
    [
      'verify',
      '-',
      '--json',
      ...CHECK,
      '--mail-from',
      'bounce@list.example',
      '--rcpt-to',
      'to@reader.example',
      '--rcpt-to',
      '<x@y.example>',
    ],
    { input: signed.message },
  );
  expect(JSON.parse(out).message).toBe('FAIL: DKIM2-Signature i=2 RCPT TO <x@y.example> did not match');
});

test('localpass exits 0', async () => {
  const input = (await twoHops({ nullRecipe: true })).message;
  expect(await run(['verify', ...CHECK, '--trust-null', 'list.example'], { input })).toMatchObject({
    status: 0,
    out: expect.stringMatching(/^LOCALPASS/),
  });
});

test('keys come from DKIM2_DNS_SERVERS, and --keys wins over them', async () => {
  const dns = await startDnsServer();
  dns.zone = signed.records;
  const env = { DKIM2_DNS_SERVERS: dns.address };
  const none = file('none.json', '{"ed25519._domainkey.list.example": []}');
  const [live, overridden] = [
    await run(['verify', good, '--now', `${TIME}`], { env }),
    await run(['verify', good, '--now', `${TIME}`, '--keys', none], { env }),
  ];
  dns.close();
  expect([live.status, overridden.out.split('\n')[0]]).toEqual([
    0,
    'PERMERROR: DKIM2-Signature i=2 public key ed25519 does not exist',
  ]);
});

test('revision and bytes print octets', async () => {
  expect((await run(['revision', '1', good])).bytes).toEqual(Buffer.from(signed.stages[0]));
  expect((await run(['revision', '2'], { input: signed.message })).bytes).toEqual(Buffer.from(signed.message));
  const { instances } = JSON.parse((await run(['verify', good, '--json', ...CHECK])).out);
  expect(
    createHash('sha256')
      .update((await run(['bytes', 'm1.body', good])).bytes)
      .digest('base64'),
  ).toBe(instances[0].hashes[0].body.claimed);
});

test('verify reads the links and case files that link makes, without keys or DNS', async () => {
  const link = (await run(['link', good, ...CHECK, '--base', 'https://dkim2.example/'])).out.trim();
  expect(link).toMatch(/^https:\/\/dkim2\.example\/#v1\./);
  const caseFile = file('a.dkim2.json', (await run(['link', good, ...CHECK, '--case'])).out);
  for (const argument of [link, file('link.txt', link.replace(/.{70}/g, '$&\n')), caseFile])
    expect((await run(['verify', argument])).status).toBe(0);
  expect((await run(['verify', link, '--live'])).out).toMatch(/^TEMPERROR/);
  expect((await run(['verify', (await run(['link', good, ...CHECK, '--headers-only'])).out.trim()])).out).toMatch(
    /^INCOMPLETE/,
  );
});

test('several files, or an mbox, give a table', async () => {
  const longer = file('longer.eml', appendLines('more')(signed.message));
  const { status, out } = await run(['verify', good, longer, ...CHECK]);
  expect(status).toBe(1);
  expect(out).toMatch(
    /^FILE +DRAFT +VERDICT +DIAGNOSIS.*\n.*good.eml +ietf-\d+ +pass .*\n.*longer.eml +ietf-\d+ +fail +body-appended/,
  );
  const entry = Buffer.concat([
    Buffer.from('From a@b Fri Dec 18 09:00:00 2026\r\n'),
    signed.message,
    Buffer.from('\r\n'),
  ]);
  const mbox = file('two.mbox', Buffer.concat([entry, entry]));
  expect(JSON.parse((await run(['verify', mbox, '--json', ...CHECK])).out)).toMatchObject([
    { file: `${mbox}#1`, result: 'pass' },
    { result: 'pass' },
  ]);
  expect(JSON.parse((await run(['verify', mbox, '--json', '--message', '2', ...CHECK])).out).result).toBe('pass');
});

const huge = file('huge.eml', '');
truncateSync(huge, 5 * 2 ** 30);

test.each([
  [['frobnicate'], 'is not a command'],
  [['verify', good, '--frob'], '--frob'],
  [['verify', join(folder, 'absent.eml')], 'no such file'],
  [['link', folder], 'it is a folder'],
  [['verify', huge], '100 MiB'],
  [['verify', '-'], 'is empty'],
  [['verify', file('a.pdf', '%PDF-1.7')], 'a PDF'],
  [['verify', good, '--draft', 'ietf-10'], 'must be one of'],
  [['verify', good, '--now', '2026-02-30'], '--now'],
  [['verify', good, '--rcpt-to', 'nobody'], 'is not an address'],
  [['verify', good, '--keys', good], '--keys'],
  [['verify', 'https://dkim2.example/#v1.900.AAAA'], 'cut short'],
  [['revision', '7', good], 'm=1 and m=2'],
  [['bytes', 'i9.signature', good], 'm1.header'],
  [['serve', '--port', 'x'], '--port'],
])('%# a wrong call exits 2 with one line', async (args, cause) => {
  const { status, out, errors } = await run(args);
  expect([status, out, errors.split('\n').length, errors]).toEqual([2, '', 2, expect.stringContaining(cause)]);
});

test('serve answers on loopback with its pages, its headers and nothing else', async () => {
  const app = await startApp();
  try {
    expect(app.url).toMatch(/^http:\/\/127\.0\.0\.1:/);
    const { headers } = await fetch(app.url);
    expect(headers.get('content-security-policy')).toMatch(
      /^default-src 'none'; script-src 'self'( 'sha256-[^']+')+; style-src 'self';/,
    );
    expect([headers.get('x-content-type-options'), headers.get('referrer-policy')]).toEqual(['nosniff', 'no-referrer']);
    const status = async (path, init) => (await fetch(app.url + path, init)).status;
    expect([await status('..%2fcli.js'), await status('%zz'), await status('', { method: 'POST' })]).toEqual([
      404, 400, 405,
    ]);
    expect(await status('', { headers: { 'if-none-match': headers.get('etag') } })).toBe(304);
    expect((await run(['--port', new URL(app.url).port])).errors).toContain('is in use');
  } finally {
    app.stop();
  }
});
