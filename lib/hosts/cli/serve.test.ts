// The built command's options for the inbox, and how it stops.
import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { connect } from 'node:net';
import { expect, onTestFinished, test } from 'vitest';
import { startApp } from '../../testing/app-server.ts';
import { connectSmtp } from '../../testing/smtp-client.ts';

const serve = (flags) =>
  spawnSync(process.execPath, ['dist/cli.js', 'serve', ...flags.split(' ')], { encoding: 'utf8', timeout: 60_000 });

test.each([
  ['--smtp-port many', '--smtp-port must be a number'],
  ['--shared-inbox', '--shared-inbox needs --smtp-port'],
  ['--smtp-port 0 --smtp-cert README.md', 'needs both'],
  ['--smtp-port 0 --smtp-cert README.md --smtp-key README.md', 'must be a certificate and its key'],
])('serve %s is a wrong call', (flags, error) => {
  expect(serve(`--port 0 ${flags}`)).toMatchObject({ status: 2, stderr: expect.stringContaining(error) });
});

test('takes its limits from the environment, and ends if either of its ports is in use', async () => {
  const app = await startApp({ DKIM2_INBOX_MESSAGE_MIB: '2' }, undefined, ['--smtp-port', '0']);
  onTestFinished(app.stop);
  expect(await (await connectSmtp(app.smtpPort)).say('EHLO client.test')).toContain('SIZE 2097152');
  const inUse = (option) => ({ status: 2, stderr: expect.stringContaining(`in use. Pick another with ${option}.`) });
  expect(serve(`--port 0 --smtp-port ${app.smtpPort}`)).toMatchObject(inUse('--smtp-port'));
  expect(serve(`--port ${app.smtpPort} --smtp-port 0`)).toMatchObject(inUse('--port'));
});

test('on SIGTERM it refuses mail at once, and ends although clients stall', { timeout: 30_000 }, async () => {
  const app = await startApp({}, undefined, ['--smtp-port', '0']);
  onTestFinished(app.stop);
  const open = (port) =>
    connect({ port, host: '127.0.0.1', allowHalfOpen: true })
      .on('error', () => {})
      .resume();
  const [idle, halfRequest] = [open(new URL(app.url).port), open(new URL(app.url).port)];
  halfRequest.write('GET / HTTP/1.1\r\n');
  open(app.smtpPort);
  const [sending, waiting] = [await connectSmtp(app.smtpPort), await connectSmtp(app.smtpPort)];
  expect(await sending.begin()).toMatch(/^354/);

  const exited = once(app.child, 'exit');
  const start = performance.now();
  app.child.kill('SIGTERM');
  await once(idle, 'end');
  expect(await sending.say('Subject: late\r\n\r\nHi\r\n.')).toMatch(/^421/);
  expect(await waiting.send('Subject: later\r\n\r\nHi\r\n')).toMatch(/^421/);
  expect(await exited).toEqual([0, null]);
  expect(performance.now() - start).toBeLessThan(10_000);
});
