import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { appendFileSync, mkdirSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import { zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { analyze } from '../../../analyze.ts';
import { bytesToOctets } from '../../../base/octets.ts';
import { appendLines } from '../../../lab/edit.ts';
import { givenKeys } from '../../../protocol/keys/source.ts';
import { summarize } from '../../../report/summary.ts';
import { EXPORT_FORMATS } from '../../../report/table/export.ts';
import { TIME, twoHops } from '../../../testing/chains.ts';
import { run, scratchFolder } from '../../../testing/command.ts';
import { startDnsServer } from '../../../testing/dns-server.ts';

const { folder, file } = scratchFolder();
const signed = await twoHops({}, { edit: appendLines('From here on') });
const CHECK = ['--offline', '--keys', file('keys.json', JSON.stringify(signed.records)), '--now', `${TIME}`];

const good = bytesToOctets(signed.message);
const entry = (text) => `From a@b Fri Dec 18 09:00:00 2026\r\n${text.replace(/^From /gm, '>From ')}\r\n`;
const mboxOf = (texts) => Buffer.from(texts.map(entry).join(''), 'latin1');
const KINDS = [good, `${good}more\r\n`, good.replaceAll('\r\n', '\n'), 'From: a@b\r\n\r\nUnsigned\r\n', 'X: y\r\n'];
const repeated = (texts, length) => Array.from({ length }, (_, index) => texts[index % texts.length]);
const column = (out, index) => out.match(/(?<=\n).+/g).map((line) => line.split(/ +/)[index]);

/** What the library says of each message, with the whole file in hand. */
async function wholeFileReports(bytes, count) {
  const reports = [];
  for (let messageIndex = 0; messageIndex < count; messageIndex++) {
    const report = await analyze(bytes, { now: TIME, messageIndex }, givenKeys(signed.records));
    reports.push({
      ...report,
      messageCount: 1,
      notices: report.notices.filter(({ code }) => code !== 'other-messages'),
    });
  }
  return reports;
}

// Long enough for worker threads to take a share.
const MANY = 1500;

test.each([
  ['a file', (bytes) => bytes, false],
  ['standard input', (bytes) => bytes, true],
  ['a gzip file', gzipSync, false],
  ['gzip on standard input', gzipSync, true],
])('an mbox from %s gives the reports of the whole file, as one JSON list', async (_, pack, isPiped) => {
  const bytes = pack(mboxOf(KINDS));
  const name = isPiped ? '-' : file('few', bytes);
  const reports = await wholeFileReports(bytes, KINDS.length);
  expect(reports.map(({ result }) => result)).toEqual(['pass', 'fail', 'pass', 'none', 'permerror']);
  const { out, status } = await run(['verify', name, '--json', ...CHECK], { input: bytes });
  const expected = reports.map((report, index) => ({ file: `${name}#${index + 1}`, ...report }));
  expect([status, out]).toEqual([2, `${JSON.stringify(expected, null, 2)}\n`]);
});

test.each(['csv', 'markdown'])('%s rows come in order, and are those of the whole reports', async (format) => {
  const kinds = [...KINDS, ...repeated([good], 20)];
  const summaries = (await wholeFileReports(mboxOf(kinds), kinds.length)).map(summarize);
  const { header, row } = EXPORT_FORMATS[format];
  const rows = repeated(summaries, MANY).map((summary, index) => row({ name: `-#${index + 1}`, summary }));
  const { out } = await run(['verify', '--format', format, ...CHECK], { input: mboxOf(repeated(kinds, MANY)) });
  expect(out).toBe(header() + rows.join(''));
});

test('the files of a large archive keep their names and their order', async () => {
  const names = Array.from({ length: MANY }, (_, index) => `${index}.eml`);
  const zip = zipSync(Object.fromEntries(names.map((name) => [name, signed.message])));
  const { out, status } = await run(['verify', ...CHECK], { input: zip });
  expect([status, column(out, 0)]).toEqual([0, names.map((name) => `-/${name}`)]);
});

test('DNS is asked once for each name, whatever the number of messages and threads', async () => {
  const dns = await startDnsServer();
  dns.zone = signed.records;
  const input = mboxOf(repeated([good], MANY));
  const { status } = await run(['verify', '--now', `${TIME}`], { input, env: { DKIM2_DNS_SERVERS: dns.address } });
  dns.close();
  expect([status, dns.questions.map(({ name }) => name).sort()]).toEqual([0, Object.keys(signed.records).sort()]);
});

test('the limit is for each message, and --message reaches past it', async () => {
  const path = file('large.mbox', mboxOf([good, good]));
  truncateSync(path, 101 * 2 ** 20);
  appendFileSync(path, `\r\n\r\n${entry(good)}`, 'latin1');
  const { out, status } = await run(['verify', path, ...CHECK]);
  expect(status).toBe(2);
  expect(out).toMatch(/#1 .* pass .*\n.*#2 .*larger than the limit of 100 MiB.*\n.*#3 .* pass .*\n$/);
  const third = JSON.parse((await run(['verify', path, '--message', '3', '--json', ...CHECK])).out);
  expect(third).toMatchObject({ result: 'pass', messageCount: 3 });
  expect((await run(['revision', '2', path, '--message', '3'])).bytes).toEqual(Buffer.from(signed.message));
  expect((await run(['verify', path, '--message', '4'])).errors).toContain('holds 3 messages');
});

test('an mbox of one gives a report, and --strict does not open an mbox', async () => {
  expect((await run(['verify', ...CHECK], { input: gzipSync(mboxOf([good])) })).out).toMatch(/^PASS\n/);
  const { out } = await run(['verify', '--strict', '--json', ...CHECK], { input: mboxOf([good, good]) });
  expect(JSON.parse(out).intake).toEqual([{ readAs: 'strict', form: 'message' }]);
});

test.each([
  ['cut short', (bytes) => bytes.subarray(0, -9)],
  ['with a wrong checksum', (bytes) => bytes.map((octet, at) => (at === bytes.length - 6 ? ~octet : octet))],
  ['with text after it', (bytes) => Buffer.concat([bytes, Buffer.from(entry(good))])],
  ['with a zero and text after it', (bytes) => Buffer.concat([bytes, Buffer.from(`\0${entry(good)}`)])],
])('a gzip file %s gives no rows, and on a pipe it ends in an error', async (_, damage) => {
  const input = damage(gzipSync(mboxOf(repeated([good], 300))));
  const refused = { status: 2, errors: expect.stringContaining('damaged') };
  expect(await run(['verify', file('bad.gz', input), ...CHECK])).toMatchObject({ ...refused, out: '' });
  const piped = await run(['verify', '--json', ...CHECK], { input });
  expect(piped).toMatchObject(refused);
  expect(() => JSON.parse(piped.out || '[]')).not.toThrow();
});

test('a file that cannot be read leaves the others their rows', async () => {
  const [absent, present] = [join(folder, 'absent.eml'), file('good.eml', signed.message)];
  const { out, status, errors } = await run(['verify', absent, present, '--json', ...CHECK]);
  expect([status, JSON.parse(out), errors]).toMatchObject([2, [{ file: present }], expect.stringContaining(absent)]);
  expect((await run(['verify', absent, absent, '--json'])).out).toBe('[]\n');
});

test('in a folder, files that are not mail are passed over', async () => {
  mkdirSync(join(folder, 'mail'));
  file('mail/notes.txt', 'Nothing');
  const verifyFolder = () => run(['verify', join(folder, 'mail'), ...CHECK]);
  expect(await verifyFolder()).toMatchObject({ status: 2, out: '', errors: expect.stringContaining('No file') });
  const message = file('mail/1', signed.message);
  const { status, out, errors } = await verifyFolder();
  expect([status, column(out, 0), errors]).toEqual([0, [message], expect.stringContaining('Passed over 1 file')]);
});

function start(args) {
  const child = spawn(process.execPath, ['dist/cli.js', 'verify', ...args, ...CHECK]);
  child.stdin.on('error', () => {});
  return child;
}

test('rows come before the input ends, and a closed pipe ends the run quietly, but not as a pass', async () => {
  const child = start([]);
  child.stdin.write(mboxOf(repeated([good], 4)));
  expect(`${(await once(child.stdout, 'data'))[0]}`).toMatch(/#1 .* pass/);
  child.stdout.destroy();
  child.stdin.write(mboxOf(repeated([good], MANY)));
  const [errors, [status]] = await Promise.all([child.stderr.toArray(), once(child, 'exit')]);
  expect([errors, status]).toEqual([[], 141]);
});

test('while nobody reads the output, the input is not read either', async () => {
  const child = start(['--json']);
  child.stdin.end(mboxOf(repeated([good], MANY)));
  await once(child.stdout, 'readable');
  await sleep(4000);
  expect(child.stdin.writableFinished).toBe(false);
  expect(JSON.parse(Buffer.concat(await child.stdout.toArray()))).toHaveLength(MANY);
});

test.each([
  [0, good],
  [1, `${good}more\r\n`],
])('a closed pipe leaves the status %i of a finished check', async (status, text) => {
  const child = start([]);
  child.stdout.destroy();
  child.stdin.end(text, 'latin1');
  expect((await once(child, 'exit'))[0]).toBe(status);
});
